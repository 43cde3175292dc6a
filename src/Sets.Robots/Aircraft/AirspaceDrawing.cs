namespace Sets.Robots.Aircraft;

/// <summary>An aircraft's world from above.</summary>
internal static class AirspaceDrawing
{
    extension(Scene scene)
    {
        public void Box(ShapeRole role, string label, Ned min, Ned max) =>
            scene.Box(role, label, (min.East, min.North), (max.East, max.North));

        public void Circle(ShapeRole role, string label, Ned centre, double radius) =>
            scene.Circle(role, label, centre.East, centre.North, radius);

        /// <summary>The rising air and the obstacles. What a target looks like is the aircraft's to say.</summary>
        public void Add(Airspace airspace)
        {
            Array.ForEach(airspace.Columns, column =>
                scene.Circle(ShapeRole.Zone, "wind column", column.East, column.North, column.Radius));
            Array.ForEach(airspace.Obstacles, obstacle => scene.Circle(ShapeRole.Hazard, "obstacle", obstacle.Centre, obstacle.Radius));
        }
    }
}
