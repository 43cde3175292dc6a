# Every point that the robot should observe. A message replaces the one before it.

std_msgs/Header header
geometry_msgs/Point[] positions  # metres
