# Every column of moving air known. A message replaces the one before it.

std_msgs/Header header
WindColumn[] columns
