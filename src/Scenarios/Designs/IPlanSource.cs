using SimFarm.Estimators.Design;
using SimFarm.Estimators.Models;

namespace SimFarm.Scenarios.Designs;

/// <summary>What the plans of a design have in common, at one value of each swept name.</summary>
internal sealed record Circumstances(Model Model, KeyValuePair<string, double>[] Sweep, IReadOnlyList<Aim> Aims);

/// <summary>A part of a plan file that says which plans to rank.</summary>
internal interface IPlanSource
{
    IEnumerable<string> SettingNames { get; }

    /// <summary>How many options it gives for each value of the sweep, at most.</summary>
    double Count { get; }

    /// <summary>Throws if it gives no valid plan, or one that may never end.</summary>
    /// <param name="thetas">One for each belief.</param>
    IReadOnlyList<DesignOption> Options(
        IReadOnlyList<Circumstances> circumstances, IReadOnlyList<IReadOnlyList<double>> thetas, List<string> notes);
}
