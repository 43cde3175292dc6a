using System.CommandLine;

return new RootCommand("Spectral Expansion Tree Search for ROS 2").Parse(args).Invoke();
