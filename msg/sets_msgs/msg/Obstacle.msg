# A sphere that moves at a constant velocity.

geometry_msgs/Point position    # metres, at the stamp of the array
geometry_msgs/Vector3 velocity  # metres a second
float64 radius                  # metres
