# What a planner node is doing and why. It is published at every beat of the watchdog.

uint8 STATE_INACTIVE=0    # the managed node is not active, and commands nothing
uint8 STATE_WAITING=1     # an input that it needs has not arrived yet
uint8 STATE_PLANNING=2    # it published a new, checked plan
uint8 STATE_ESCAPING=3    # the robot is inside a hazard or its margin, and may only move out
uint8 STATE_CONTINUING=4  # the search failed or was late, so the rest of the last plan stands
uint8 STATE_STOPPING=5    # an input is stale or no plan is safe, so the robot is told to stop

std_msgs/Header header
uint8 state
string reason  # for people; empty when all is well

# Since the node started
uint64 plans
uint64 stops
uint64 missed_deadlines
uint64 dropped_messages

# The last search
float64 search_seconds
uint64 simulations
uint64 planned_steps
uint64 tree_nodes
float64 value

# Further figures, such as a robot's clearance. Each robot's page lists its names.
string[] names
float64[] values  # one for each name
