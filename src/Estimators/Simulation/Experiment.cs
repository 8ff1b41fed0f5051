using System.Globalization;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Simulation;

/// <summary>All that decides a cell's samples.</summary>
internal sealed record Experiment(Model Source, IReadOnlyList<double> Theta, Plan Plan, ulong Seed)
{
    public string Key => $"{Seed} {Source.Key} "
        + $"[{string.Join(' ', Theta.Select(v => v.ToString("R", CultureInfo.InvariantCulture)))}] {Plan.Key}";
}

/// <summary>One output over consecutive replications.</summary>
/// <param name="Value">The estimates, or an interval's lower limits. NaN where the status is a failure.</param>
/// <param name="Realised">The values that a prediction aimed at.</param>
internal sealed record OutputColumn(
    double[] Value, double[]? Upper, double[]? Realised, Status[] Status, Cautions[] Cautions)
{
    /// <summary>Null while no replication has one.</summary>
    public Reason[]? Reasons { get; set; }
}
