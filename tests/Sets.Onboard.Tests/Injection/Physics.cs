using Sets.Ros;

namespace Sets.Onboard.Tests.Injection;

/// <summary>One way to stop: where the bodies are, some seconds on, until they are at rest or have turned back.</summary>
internal sealed record Manoeuvre(string Name, IEnumerable<(double Seconds, Place[] Bodies)> Path, bool EndsAtRest = true);

/// <summary>
/// The hardest stops that a robot's limits allow. They share no code with its model or its plant, only the values of its parameters.
/// A state is a row of the run file. This base stops dead, which excuses nothing.
/// </summary>
internal class Physics
{
    private const double Gravity = 9.81;

    public static Physics Of(string robot, ParameterSet parameters)
    {
        Dictionary<string, object> values = parameters.All.ToDictionary(entry => entry.Parameter.Name, entry => entry.Value);
        double Real(string name) => (double)values[$"robot.{name}"];
        return robot switch
        {
            "tracked_vehicle" => new Tracks(Real("tau_v"), Real("tau_omega")),
            "quadrotor" => new Rotors(
                Real("max_thrust") / Real("mass"), Real("max_tilt_torque") / ((double[])values["robot.inertia"])[..2].Max(),
                Real("max_tilt")),
            "spacecraft" => new Thrusters(Real("thrust") / Real("mass")),
            "glider" => new Wings(Real("max_bank")),
            _ => new Physics(),
        };
    }

    public virtual double Speed(double[] state) => 0;

    public virtual IEnumerable<Manoeuvre> Stops(double[] state, Place[] bodies) => [new("standing still", [(0, bodies)])];

    /// <summary>Speed and turn rate fall with the tracks' lags.</summary>
    private sealed class Tracks(double speedLag, double turnLag) : Physics
    {
        public override double Speed(double[] state) => Math.Abs(state[3]);

        public override IEnumerable<Manoeuvre> Stops(double[] state, Place[] bodies) => [new("braking", Brake(bodies[0], state))];

        private IEnumerable<(double, Place[])> Brake(Place at, double[] state)
        {
            const double Step = 0.002;
            for (double t = 0; t < 8 * Math.Max(speedLag, turnLag); t += Step)
            {
                yield return (t, [at]);
                double ahead = Step * state[3] * Math.Exp(-(t + (Step / 2)) / speedLag);
                double turn = Step * state[4] * Math.Exp(-(t + (Step / 2)) / turnLag);
                at = new(at.X + (ahead * Math.Cos(at.Yaw)), at.Y + (ahead * Math.Sin(at.Yaw)), 0, at.Yaw + turn);
            }
        }
    }

    /// <summary>All of the torque tilts it against its velocity, as far as it may tilt, and the thrust takes out the climb.</summary>
    /// <param name="thrust">The most, in m/s².</param>
    /// <param name="torque">The most, in rad/s².</param>
    private sealed class Rotors(double thrust, double torque, double tilt) : Physics
    {
        private const double Step = 0.001, Longest = 5;

        public override double Speed(double[] state) => double.Hypot(double.Hypot(state[3], state[4]), state[5]);

        public override IEnumerable<Manoeuvre> Stops(double[] state, Place[] bodies) => [new("braking", Brake(bodies[0], state))];

        /// <summary>It works along the level axes ahead and to the right, and up.</summary>
        private IEnumerable<(double, Place[])> Brake(Place at, double[] state)
        {
            (double ahead, double right, double up) = Level(state);
            (double Ahead, double Right) first = (ahead, right);
            double scale = tilt / Math.Max(Math.Max(Math.Abs(ahead), Math.Abs(right)), 1e-9);
            (double Angle, double Rate) roll = (state[6], state[9]), pitch = (state[7], state[10]);
            (double east, double north) = Math.SinCos(state[8]);
            yield return (0, [at]);
            for (double t = Step; t < Longest && ((ahead * first.Ahead) + (right * first.Right) > 0 || Math.Abs(up) > 0.01); t += Step)
            {
                roll = Turn(roll, -first.Right * scale);
                pitch = Turn(pitch, first.Ahead * scale);
                double upright = Math.Cos(roll.Angle) * Math.Cos(pitch.Angle);
                double push = Math.Clamp((Gravity - (up / Step)) / upright, 0, thrust);
                ahead -= Step * push * Math.Cos(roll.Angle) * Math.Sin(pitch.Angle);
                right += Step * push * Math.Sin(roll.Angle);
                up += Step * ((push * upright) - Gravity);
                double x = (ahead * east) + (right * north), y = (ahead * north) - (right * east);
                at = new(at.X + (Step * x), at.Y + (Step * y), at.Z + (Step * up), 0);
                yield return (t, [at]);
            }
        }

        /// <summary>The quickest way to an angle: full torque towards it, and then full torque against.</summary>
        private (double, double) Turn((double Angle, double Rate) axis, double wanted)
        {
            double left = wanted - axis.Angle - (axis.Rate * Math.Abs(axis.Rate) / (2 * torque));
            return (axis.Angle + (Step * axis.Rate), axis.Rate + (Step * torque * Math.Sign(left)));
        }
    }

    /// <summary>Each craft gives all of its thrust against its velocity, along each axis.</summary>
    private sealed class Thrusters(double acceleration) : Physics
    {
        public override double Speed(double[] state) => Math.Max(double.Hypot(state[2], state[3]), double.Hypot(state[6], state[7]));

        public override IEnumerable<Manoeuvre> Stops(double[] state, Place[] bodies)
        {
            const double Step = 0.02;
            double After(int index, double t)
            {
                double speed = state[index + 2], braked = Math.Min(t, Math.Abs(speed) / acceleration);
                return state[index] + (speed * braked) - (Math.Sign(speed) * acceleration * braked * braked / 2);
            }

            Place[] At(double t) => [new(After(0, t), After(1, t), 0, 0), new(After(4, t), After(5, t), 0, 0)];
            int steps = 2 + (int)(Speed(state) / acceleration / Step);
            return [new("braking", Enumerable.Range(0, steps).Select(k => (k * Step, At(k * Step))))];
        }
    }

    /// <summary>It cannot stop, so it rolls to its steepest bank, either way, and turns back.</summary>
    private sealed class Wings(double steepest) : Physics
    {
        /// <summary>What the Aerosonde's ailerons give at their limit and the cruise speed, in rad/s.</summary>
        private const double RollRate = 2.5;

        public override double Speed(double[] state) => state[3];

        public override IEnumerable<Manoeuvre> Stops(double[] state, Place[] bodies) =>
        [
            new("a turn to the left", Turn(bodies[0], state, -steepest), EndsAtRest: false),
            new("a turn to the right", Turn(bodies[0], state, steepest), EndsAtRest: false),
        ];

        private static IEnumerable<(double, Place[])> Turn(Place at, double[] state, double wanted)
        {
            const double Step = 0.01;
            (double ahead, double right, double up) = Level(state);
            double speed = double.Hypot(ahead, right), bank = state[6], turned = 0;
            for (double t = 0; Math.Abs(turned) < Math.PI; t += Step)
            {
                yield return (t, [at]);
                bank += Math.Clamp(wanted - bank, -RollRate * Step, RollRate * Step);
                turned += Step * Gravity * Math.Tan(bank) / speed;
                (double east, double north) = Math.SinCos(state[8] + Math.Atan2(right, ahead) + turned);
                at = new(at.X + (Step * speed * east), at.Y + (Step * speed * north), at.Z + (Step * up), 0);
            }
        }
    }

    /// <summary>An aircraft's velocity, from its body's axes to level ones.</summary>
    private static (double Ahead, double Right, double Up) Level(double[] state)
    {
        (double sinRoll, double cosRoll) = Math.SinCos(state[6]);
        (double sinPitch, double cosPitch) = Math.SinCos(state[7]);
        double down = (sinRoll * state[4]) + (cosRoll * state[5]);
        double right = (cosRoll * state[4]) - (sinRoll * state[5]);
        return ((cosPitch * state[3]) + (sinPitch * down), right, (sinPitch * state[3]) - (cosPitch * down));
    }
}
