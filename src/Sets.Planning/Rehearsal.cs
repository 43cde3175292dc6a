using System.Reflection;
using Sets.Planning.Optimisation;

namespace Sets.Planning;

/// <summary>Short searches on a planner of their own, which have the JIT compile what the real ones will run.</summary>
internal static class Rehearsal
{
    private const BindingFlags Own =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>
    /// Compiles the lane code that is the same for every model, at the widest lanes. A node runs it on a spare core while it reads its
    /// parameters, which need the constructors first.
    /// </summary>
    public static void CompileLanes()
    {
        var options = new PlannerOptions();
        (Type lane, Type slim) = (Widths.LaneOf(options), Widths.SlimOf(options));
        Type[] ofModel =
        [
            typeof(LaneModel<>), typeof(Surveyor<>), typeof(Workspace<>), typeof(Polisher<>), typeof(Changes<>), typeof(Stepper<>),
            typeof(LaneRunner<>), typeof(RegulatedExpansion<>), typeof(Feedback<>),
        ];
        Type[] ofAlgebra =
        [
            typeof(ModeSteering<>), typeof(LinearModel<>), typeof(Workspace<>), typeof(Gramian<>), typeof(SymmetricEigen<>), typeof(Aim<>),
            typeof(ModeSelector<>), typeof(RiccatiRecursion<>), typeof(CondensedGain<>), typeof(MatrixProduct<>),
        ];
        Type[] types =
        [
            .. ofModel.Select(type => type.MakeGenericType(lane)), typeof(SpectralExpansion<,>).MakeGenericType(lane, slim),
            typeof(Linearizer<,>).MakeGenericType(lane, slim), .. ofAlgebra.Select(type => type.MakeGenericType(slim)),
        ];
        Array.ForEach(types, type => Array.ForEach(type.GetConstructors(), constructor => Compile(type, constructor)));
        Compile(options, types);
    }

    public static void Run(Model model, PlannerOptions options, ReadOnlySpan<double> state)
    {
        // Three short branches, a small pool and a guess reach every part of the search.
        int branchLength = Math.Min(options.StepsPerSegment, 2);
        PlannerOptions brief = options with
        {
            Horizon = 3 * branchLength,
            BranchLength = branchLength,
            TimeBudget = options.TimeBudget > 0 ? 1000 : 0,
            MaxSimulations = options.IsAdaptive ? 400 : 80,
            MaxNodes = 64,
            MppiSamples = 8,
        };
        using var planner = new Planner(model, brief);
        var plan = new Plan(model, brief.Horizon);
        planner.Search(state, plan, default, null, [], brief.TimeBudget, default);
        if (model.Goals.Count > 0)
        {
            // The model may have no goal yet, so it is given one that it will not reach.
            Goal goal = new([.. state[..model.DynamicStateCount].ToArray().Select(value => value + 0.1)], 1e-9);
            planner.Search(state, plan, default, null, [goal], brief.TimeBudget, default);
            Compile(options, typeof(Connector), typeof(Ddp), typeof(Sketch), typeof(Objective), typeof(Stages), typeof(CourseLanes<>),
                typeof(Candidate));
        }

        // From an unsafe state the plan is empty, and an empty guess is never followed.
        plan.Steps = brief.Horizon;
        planner.Search(state, plan, default, guess: plan, [], brief.TimeBudget, default);
        if (options.IsAdaptive)
        {
            Compile(options, typeof(Aim<>).MakeGenericType(Widths.SlimOf(options)), typeof(Polisher<>), typeof(Berth));
            var queue = new PriorityQueue<int, double>([(0, 0), (1, 1)]);
            queue.Dequeue();
        }
    }

    /// <summary>For the code that runs only once a search has got somewhere.</summary>
    private static void Compile(PlannerOptions options, params ReadOnlySpan<Type> types)
    {
        foreach (Type open in types)
        {
            Type type = open.IsGenericTypeDefinition ? open.MakeGenericType(Widths.LaneOf(options)) : open;
            foreach (MethodInfo method in type.GetMethods(Own))
            {
                if (!method.IsSpecialName && !method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining))
                {
                    Compile(type, method);
                }
            }
        }
    }

    private static void Compile(Type type, MethodBase method) =>
        RuntimeHelpers.PrepareMethod(method.MethodHandle, Array.ConvertAll(type.GenericTypeArguments, argument => argument.TypeHandle));
}
