# A state estimate for a model of your own, by the names of the model's coordinates.

std_msgs/Header header  # when the state held, and in which frame
string[] names
float64[] values  # one for each name
