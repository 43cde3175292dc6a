# A vertical column of moving air, from a fan or a thermal.

float64 x       # of the axis, metres
float64 y
float64 radius  # metres
float64 speed   # metres a second, positive upward
