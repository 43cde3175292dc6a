using Sets.Planning;
using Sets.Robots.DoubleIntegrator;

namespace Sets.Nodes.Tests.Models;

/// <summary>Models such as a user brings, none of which says how it stops.</summary>
internal static class OutsideModels
{
    private static readonly Variable[] Planar = [new("x"), new("y"), new("yaw")];

    public static Model Named(string name) => name switch
    {
        "double integrator" => new DoubleIntegratorModel(new()),
        "unicycle" => new Euler(0.1, Planar, [new("v", -1, 1), new("omega", -1, 1)], (x, u) => [.. Along(x, u[0]), u[1]]),
        "unicycle with inertia" => new Euler(
            0.05, [.. Planar, new("v", -1, 1), new("omega", -2, 2)], [new("a", -0.5, 0.5), new("alpha", -2, 2)],
            (x, u) => [.. Along(x, x[3]), x[4], u[0], u[1]]),
        "car" => Car(leastSpeed: -1),
        "car with no reverse" => Car(leastSpeed: 0),
        "car that cannot slow down" => Car(leastSpeed: 0.5),
        "lagging lift" => new Euler(
            0.02, [new("z"), new("vz", -3, 3), new("thrust")], [new("command", 0, 20)], (x, u) => [x[1], x[2] - 9.81, (u[0] - x[2]) / 0.1]),
        "cart-pole" => CartPole(mostAngle: 0.6),
        "planar quadrotor" => new Euler(
            0.02, [new("x"), new("z"), new("tilt", -1, 1), new("vx"), new("vz"), new("rate")], [new("lift", -5, 5), new("torque", -10, 10)],
            (x, u) => [x[3], x[4], x[5], (9.81 + u[0]) * Math.Sin(x[2]), ((9.81 + u[0]) * Math.Cos(x[2])) - 9.81, u[1]]),
        "quadrotor" => new Euler(
            0.02, [.. "x y z roll pitch yaw vx vy vz p q r".Split(' ').Select(state => new Variable(state))],
            [new("lift", -5, 5), new("roll", -10, 10), new("pitch", -10, 10), new("yaw", -5, 5)], Quadrotor),
        _ => throw new ArgumentException(name),
    };

    public static Euler Car(double leastSpeed, Func<double[], double[]>? branch = null) => new(
        0.1, [.. Planar, new("v", leastSpeed, 2)], [new("acceleration", -2, 2), new("curvature", -1, 1)],
        (x, u) => [.. Along(x, x[3]), x[3] * u[1], u[0]], branch);

    private static double[] Along(double[] x, double speed) => [speed * Math.Cos(x[2]), speed * Math.Sin(x[2])];

    /// <summary>Its inputs are accelerations: along its own axis beyond that of hovering, and of its three angles.</summary>
    private static double[] Quadrotor(double[] x, double[] u)
    {
        double lift = 9.81 + u[0], ahead = Math.Cos(x[3]) * Math.Sin(x[4]), left = -Math.Sin(x[3]);
        (double sin, double cos) = Math.SinCos(x[5]);
        double up = (lift * Math.Cos(x[3]) * Math.Cos(x[4])) - 9.81;
        return [.. x[6..], lift * ((ahead * cos) - (left * sin)), lift * ((ahead * sin) + (left * cos)), up, .. u[1..]];
    }

    /// <summary>A 1 kg cart, with 0.1 kg on top of a 0.5 m pole.</summary>
    private static Euler CartPole(double mostAngle) => new(
        0.02, [new("x"), new("angle", -mostAngle, mostAngle), new("vx"), new("rate")], [new("force", -10, 10)], (x, u) =>
        {
            (double sin, double cos) = Math.SinCos(x[1]);
            double push = (u[0] + (0.1 * sin * ((0.5 * x[3] * x[3]) - (9.81 * cos)))) / (1 + (0.1 * sin * sin));
            return [x[2], x[3], push, ((9.81 * sin) - (push * cos)) / 0.5];
        });

    /// <summary>A model from its rates, in plain doubles.</summary>
    internal sealed class Euler(
        double step, Variable[] states, Variable[] inputs, Func<double[], double[], double[]> rates, Func<double[], double[]>? own = null)
        : Model(step, states, inputs)
    {
        public override int OwnBranchCount => own is null ? 0 : 1;

        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                double[] x = Get(state, lane);
                Set(after, lane, [.. x.Zip(rates(x, Get(input, lane)), (value, rate) => value + (TimeStep * rate))]);
            }
        }

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 1 / (1 + T.Abs(state[0] - 50));

        public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                Set(input, lane, own!(Get(state, lane)));
            }
        }

        private static double[] Get<T>(ReadOnlySpan<T> values, int lane)
            where T : unmanaged, ILane<T> => [.. values.ToArray().Select(value => Lane.Get(value, lane))];

        private static void Set<T>(Span<T> values, int lane, double[] to)
            where T : unmanaged, ILane<T>
        {
            for (int i = 0; i < to.Length; i++)
            {
                Lane.Set(ref values[i], lane, to[i]);
            }
        }
    }
}
