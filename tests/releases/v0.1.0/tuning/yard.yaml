/**:
  ros__parameters:
    sim: {speed: 0.5}
