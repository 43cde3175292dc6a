# What the owner of skid_steer.py's base knows from its data sheet. Everything else is the node's default.
/**:
  ros__parameters:
    robot:
      footprint_length: 0.42
      footprint_width: 0.33
      tau_v: 0.1                # the motors' 0.08 s, and the drive train
      tau_omega: 0.1
      max_acceleration: 2.0     # the firmware's ramps
      max_deceleration: 2.0
      max_angular_acceleration: 4.0
