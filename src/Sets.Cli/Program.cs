using Sets.Cli;
using Sets.Nodes;

return RobotProgram.Run("sets", args, BuiltIn.Robots, BuiltIn.Tools);
