namespace Sets.Workbench;

/// <summary>Any robot's bodies, seen from above.</summary>
internal static class FromAbove
{
    extension(Robot robot)
    {
        public (double X, double Y) Place(int body, ReadOnlySpan<double> state) =>
            robot.Describe(body, state).Pose.Position is var at ? (at.X, at.Y) : default;

        /// <summary>Whether a body, as it is drawn and with no margin, is on a hazard.</summary>
        public bool Touches(HazardMap map, ReadOnlySpan<double> state, int body = 0) => robot.Outline is { } outline
            ? map.Touches(robot.Describe(body, state).Planar, outline)
            : robot.Place(body, state) is var (x, y) && map.TouchesDisc(x, y, 0);

        public void DrawBody(Scene scene, PlanarPose pose)
        {
            if (robot.Outline is { } outline)
            {
                scene.Polygon(ShapeRole.Robot, "footprint", outline.At(pose));
            }
            else
            {
                scene.Line(ShapeRole.Robot, "robot", [(pose.X, pose.Y)]);
            }
        }

        /// <summary>Its outline, or else a dot for each body; and its goal.</summary>
        public void Draw(Scene scene, double[] state, PlanarPose? goal)
        {
            for (int body = 0; body < robot.Bodies.Count; body++)
            {
                robot.DrawBody(scene, robot.Describe(body, state).Planar);
            }

            if (goal is { } at)
            {
                scene.Line(ShapeRole.Target, "goal", [(at.X, at.Y)]);
            }
        }
    }
}
