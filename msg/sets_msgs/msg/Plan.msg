# Every state and input of a plan. Input row k takes state row k to state row k + 1.

uint8 SOURCE_SEARCH=0     # a new search found it
uint8 SOURCE_LAST_PLAN=1  # the rest of the last plan, checked again
uint8 SOURCE_STOP=2       # the robot's own way to stop

std_msgs/Header header  # the time of state row 0, and the frame of the states
uint64 sequence         # counts the plans of one node, from 1
uint8 source
float64 step            # seconds from one row to the next
string[] state_names
string[] input_names
float64[] states        # rows of len(state_names), one after another; one row more than the inputs
float64[] inputs        # rows of len(input_names), one after another
float64 value           # the reward that the planner expects of the plan
