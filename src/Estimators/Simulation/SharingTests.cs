using MathNet.Numerics;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Simulation;

/// <summary>A likelihood-ratio test of a model against a wider one.</summary>
/// <param name="Status">Boundary if a fit is at an edge or a limit, where the chi-square law is only a guide.</param>
/// <param name="Statistic">Twice the gain in log-likelihood; null if the status is a failure.</param>
internal sealed record SharingTest(string Null, string Alternative, int Degrees, Status Status, double? Statistic)
{
    /// <summary>From the chi-square law, which holds in large samples.</summary>
    public double? PValue =>
        Statistic is double value ? SpecialFunctions.GammaUpperRegularized(Degrees / 2.0, value / 2) : null;
}

/// <summary>Asks of each of the families' parameters whether the groups, causes or steps share it.</summary>
internal sealed class SharingTests(Model model, SampleSet samples, Scheduler? scheduler = null)
{
    private static readonly Dictionary<string, double> NoNumbers = [];

    private readonly Dictionary<string, Maximum> maxima = [];

    public IReadOnlyList<SharingTest> Run()
    {
        ModelDefinition definition = model.Definition;
        Situation[] tested = [.. definition.Situations.Where(situation => situation.IsTested)];
        if (tested.Length < 2 || definition.Covariates.Count > 0)
        {
            return [];
        }

        if (tested.DistinctBy(situation => situation.Family).Count() > 1)
        {
            return [];
        }

        string[] names = [.. tested[0].Family.Parameters.Select(parameter => parameter.Name)
            .Where(name => model.FamilyLaws.All(law => law.Arguments.GetValueOrDefault(name) is not Constant))];
        (Model? shared, Model? separate) = (Tied(names, Tie.Shared), Tied(names, Tie.Separate));

        // Separate parameters need not hold a factor, and beside a factor they are often undetermined.
        if (definition.Parts.Any(part => part.Names.Keys.Any(IsFactor)))
        {
            return Compare("all shared", shared, "the model", model) is { } only ? [only] : [];
        }

        List<SharingTest> tests = [.. names
            .Select(name =>
                Compare($"{name} shared", Tied([name], Tie.Shared), $"{name} separate", Tied([name], Tie.Separate)))
            .Append(names.Length > 1 ? Compare("all shared", shared, "all separate", separate) : null)
            .OfType<SharingTest>()];

        // This one tests a link. Without a link it is one of the others.
        bool hasLink = model.FamilyLaws.Any(
            law => names.Any(name => law.Arguments.GetValueOrDefault(name) is not (Variable or null)));
        return hasLink && Compare("the model", model, "all separate", separate) is { } fit ? [.. tests, fit] : tests;
    }

    private static bool IsFactor(string key) => key is Part.TimeFactor or Part.HazardFactor;

    /// <summary>Null where it would have too many parameters.</summary>
    private Model? Tied(string[] names, Tie tie)
    {
        ModelDefinition tied = model.Definition with
        {
            Groups = [.. model.Definition.Groups.Where(group => group.IsTested).Select(WithoutFactors)],
            Causes = [.. model.Definition.Causes.Select(WithoutFactors)],
            Steps = [.. model.Definition.Steps.Where(step => step.IsTested).Select(WithoutFactors)],
            Ties = names.ToDictionary(name => name, _ => tie),
        };
        try
        {
            return ModelBuilder.Build(tied, model.Fixed, NoNumbers);
        }
        catch (DefinitionException)
        {
            return null;
        }

        static Part WithoutFactors(Part part) =>
            part with { Names = part.Names.Where(pair => !IsFactor(pair.Key)).ToDictionary() };
    }

    private SharingTest? Compare(string narrowName, Model? narrow, string wideName, Model? wide)
    {
        if (narrow is null || wide is null || wide.Parameters.Count <= narrow.Parameters.Count)
        {
            return null;
        }

        (Maximum low, Maximum high) = (MaximumOf(narrow), MaximumOf(wide));
        double? gain = high.Supremum - low.Supremum;

        // The wider model holds the other, so only a search that missed its maximum can end lower by more than
        // rounding.
        Status status = low.Supremum is null ? low.Status
            : high.Supremum is null ? high.Status
            : gain < -1e-6 ? Status.NotConverged
            : (low.Status, high.Status) is (Status.Ok, Status.Ok) ? Status.Ok
            : Status.Boundary;
        int degrees = wide.Parameters.Count - narrow.Parameters.Count;
        return new(narrowName, wideName, degrees, status, status.IsUsable() ? 2 * Math.Max(gain!.Value, 0) : null);
    }

    private Maximum MaximumOf(Model one) =>
        maxima.GetValueOrDefault(one.Key) ?? (maxima[one.Key] = SampleFit.Maximize(samples, one, scheduler));
}
