using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

public class StepTimeTests
{
    /// <summary>These are one test in several units of time, so the estimated shapes have one law.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(2.5)]
    [InlineData(3)]
    [InlineData(2500)]
    public void Maximum_IsFound_WhereverTheStressChanges(double tau) => SameMean(Shapes(1), Shapes(tau));

    private static double[] Shapes(double tau)
    {
        Cell cell = CellOf($$"""
            family: weibull
            parameters: [b1, b2]
            steps: {low: {scale: b1, until: tau}, high: {scale: b2} }
            sweep: {tau: [{{tau}}]}
            theta: {shape: 1.5, b1: 1.2 * tau, b2: 0.4 * tau}
            censoring: {scheme: type-2, n: 60, r: 50}
            targets: [shape]
            """);
        OutputColumn shapes = new Simulator().Run(cell.Experiment, cell.Estimators[0], 0, 32)[0];
        Assert.All(shapes.Status, status => Assert.Equal(Status.Ok, status));
        return shapes.Value;
    }
}
