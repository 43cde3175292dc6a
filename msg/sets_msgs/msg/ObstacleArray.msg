# Every obstacle known. A message replaces the one before it.

std_msgs/Header header
Obstacle[] obstacles
