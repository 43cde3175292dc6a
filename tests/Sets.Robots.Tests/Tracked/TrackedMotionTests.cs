using Sets.Robots.Tracked;

namespace Sets.Robots.Tests.Tracked;

public class TrackedMotionTests
{
    [Fact]
    public void One_step_is_within_two_millimetres_of_the_papers_equations()
    {
        var random = new Random(1);
        double Any() => (2 * random.NextDouble()) - 1;
        for (int trial = 0; trial < 100; trial++)
        {
            var start = new TrackedState(0, 0, 4 * Any(), Any(), Any());
            var target = new Drive(Any(), Any());
            (double x, double y, double yaw, double v, double omega) = start;
            for (int k = 0; k < 10_000; k++)
            {
                const double Dt = 1e-5;
                x = x + (Dt * v * Math.Cos(yaw));
                y = y + (Dt * v * Math.Sin(yaw));
                yaw = yaw + (Dt * omega);
                v = v + (Dt * (target.Speed - v) / 0.2);
                omega = omega + (Dt * (target.Turn - omega) / 0.15);
            }

            TrackedState end = new TrackedMotion(0.1, 0.2, 0.15).Advance(start, target);
            Assert.InRange(double.Hypot(end.X - x, end.Y - y), 0, 0.002);
            Assert.InRange(Math.Abs(end.Yaw - yaw) + Math.Abs(end.Speed - v) + Math.Abs(end.Turn - omega), 0, 1e-4);
        }
    }
}
