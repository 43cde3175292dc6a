using MathNet.Numerics.LinearAlgebra;
using Sets.Planning.Inspection;

namespace Sets.Planning.Tests;

public sealed class InspectionTests
{
    [Fact]
    public void The_modes_are_the_eigenpairs_of_the_Gramian_worked_out_by_hand()
    {
        Matrix<double> a = CreateMatrix.DenseOfArray(
                new[,]
                {
                    { 1, 0.1 },
                    { -0.01, 1 },
                }),
            b = CreateMatrix.DenseOfArray(
                new[,]
                {
                    { 0 },
                    { 0.2 },
                });
        Matrix<double> gramian = Enumerable
            .Range(0, 4)
            .Select(k => a.Power(k) * b)
            .Select(c => c * c.Transpose())
            .Aggregate((x, y) => x + y);

        Mode[] modes = new GramianSpectrum(new Cart(maxForce: 2), Searches.Options).At(Cart.AtRest, [0]);

        Assert.Equal(2, modes.Length);
        Assert.True(
            modes[0].Eigenvalue > modes[1].Eigenvalue && modes[0].Direction[1] > 0.9,
            "the strongest mode is the velocity, forwards");
        foreach (Mode mode in modes)
        {
            Vector<double> direction = CreateVector.Dense(mode.Direction);
            Assert.Equal(1, direction.L2Norm(), tolerance: 1e-9);
            Assert.InRange(((gramian * direction) - (mode.Eigenvalue * direction)).L2Norm(), 0, 1e-6);
        }
    }

    [Fact]
    public void A_dead_actuator_has_no_modes() =>
        Assert.Empty(new GramianSpectrum(new Cart(maxForce: 0), Searches.Options).At(Cart.AtRest, [0]));

    [Fact]
    public void Confidence_falls_with_depth_and_is_lower_where_the_search_explores_more()
    {
        static double[] Confidence(PlannerOptions options)
        {
            using var planner = new Planner(new Cart(), options with { Backup = Backup.Mean, RefineShare = 0 });
            planner.Search(Cart.AtRest, new Plan(planner.Model, options.Horizon));
            return TreeConfidence.ByDepth(planner);
        }

        double[] greedy = Confidence(Searches.Options with { Exploration = 0.01 }),
            even = Confidence(Searches.Options with { Exploration = 1000 });

        Assert.Equal(greedy.OrderDescending(), greedy);
        Assert.Equal(1, even[0]);
        Assert.Equal(1.0 / 3, even[1], tolerance: 0.02);
        Assert.InRange(greedy[1], 0.8, 1);
        Assert.Empty(Confidence(Searches.Options with { Method = PlannerMethod.Mppi }));
    }
}
