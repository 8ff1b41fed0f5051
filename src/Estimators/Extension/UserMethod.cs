using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators;

/// <summary>A user's estimator as a method.</summary>
/// <param name="cell">What the code sees besides the sample.</param>
internal sealed class UserMethod(IUserCode code, CellFacts cell) : PlugInMethod
{
    public UserMethod(IEstimator estimator)
        : this(new CompiledCode(estimator), CellFacts.None)
    {
    }

    public IUserCode Code => code;

    public override string Name => code.Name;

    public override string Description => code.Description;

    public override string Key { get; } = $"{code.Name}@{code.Version}{cell.Key}";

    public override IReadOnlyList<IntervalKind> Intervals { get; } =
        code.GivesLimits ? [IntervalKind.OwnLimits, IntervalKind.BootstrapP] : [IntervalKind.BootstrapP];

    /// <summary>Whether a script's function gives limits shows only when it runs.</summary>
    public override bool PromisesLimits => code is { GivesLimits: true, Script: null };

    public override bool RunsElsewhere => code.Script is not null;

    public override bool SeesCell => code.TakesModels;

    public override Method In(CellFacts facts) => new UserMethod(code, facts);

    public override IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search) =>
        new UserFit(code, model, cell);

    /// <summary>A search in a script takes about a millisecond. Small blocks keep its work stored and shared.</summary>
    public override double Evaluations(Estimator estimator) =>
        (RunsElsewhere ? 2_000 : 100) * base.Evaluations(estimator);

    protected override void Complete(
        Dictionary<string, int> options, IReadOnlyDictionary<string, int> given, Model model)
    {
        if (!code.TakesModels && model.Laws is not [{ VariesByRow: false }])
        {
            throw new DefinitionException($"'{Name}' takes one sample, so it cannot fit groups, causes or a "
                + $"regression. For those, its class must implement {nameof(IModelEstimator)}.");
        }
    }
}
