namespace Sets.Onboard;

/// <summary>Arithmetic on geometry_msgs vectors.</summary>
internal static class Vectors
{
    extension(Point a)
    {
        public double DistanceTo(Point b) => new Vector3(a.X - b.X, a.Y - b.Y, a.Z - b.Z).Length;
    }

    extension(Vector3 a)
    {
        public double Length => Math.Sqrt(a.Dot(a));

        public Vector3 Plus(Vector3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public Vector3 Times(double factor) => new(factor * a.X, factor * a.Y, factor * a.Z);

        public double Dot(Vector3 b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);

        public Vector3 Cross(Vector3 b) => new((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));
    }
}
