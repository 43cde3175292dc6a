# Estimates of a robot model's adaptable constants. Each robot's page lists the names that it takes.
# A constant that a message leaves out keeps its value.

std_msgs/Header header
string[] names
float64[] values  # one for each name
