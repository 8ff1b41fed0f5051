using MathNet.Numerics;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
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

/// <summary>
/// Asks of each of the families' parameters whether the groups, causes or steps share it, and in a regression whether
/// the covariates matter.
/// </summary>
internal sealed class SharingTests(Model model, SampleSet samples, Scheduler? scheduler = null)
{
    private static readonly Dictionary<string, double> NoNumbers = [];

    private readonly Dictionary<string, Maximum> maxima = [];

    public IReadOnlyList<SharingTest> Run()
    {
        ModelDefinition definition = model.Definition;
        Situation[] tested = [.. definition.Situations.Where(situation => situation.IsTested)];
        return definition.Covariates.Count > 0 ? OfCoefficients()
            : tested.Length < 2 ? []
            : tested.DistinctBy(situation => situation.Family).Count() > 1 ? OfUnlikeFamilies()
            : OfOneFamily(tested[0].Family);
    }

    private static bool IsFactor(string key) => key is Part.TimeFactor or Part.HazardFactor;

    /// <summary>Null where it would have too many parameters, or values that a family does not allow.</summary>
    private static Model? Build(ModelDefinition definition, IReadOnlyDictionary<string, double> known)
    {
        try
        {
            return ModelBuilder.Build(definition, known, NoNumbers);
        }
        catch (DefinitionException)
        {
            return null;
        }
    }

    private List<SharingTest> OfCoefficients()
    {
        IReadOnlyList<Parameter> all = Coefficients.Of(model);
        return [.. all.Select(one => Without([one])).Append(all.Count > 1 ? Without(all) : null).OfType<SharingTest>()];

        SharingTest? Without(IReadOnlyList<Parameter> zeros)
        {
            Model? narrow = Build(model.Definition, new Dictionary<string, double>(
                model.Fixed.Concat(zeros.Select(zero => KeyValuePair.Create(zero.Name, 0.0)))));
            string name = zeros.Count > 1 && narrow is not null && !Coefficients.HasCovariates(narrow)
                ? "no covariates"
                : $"{string.Join(" = ", zeros.Select(zero => zero.Name))} = 0";
            SharingTest? test = Compare(name, narrow, "the model", model);

            // For a parameter that cannot be negative, 0 is the edge of its range.
            return test is { Status: Status.Ok } && zeros.Any(zero => zero.Domain != Domain.Real)
                ? test with { Status = Status.Boundary }
                : test;
        }
    }

    /// <summary>Their parameters do not correspond, so only what the model makes them share is in question.</summary>
    private List<SharingTest> OfUnlikeFamilies()
    {
        var names = new ModelNames(model.Definition);
        string[] shared = [.. model.Parameters.Select(parameter => parameter.Name)
            .Where(name => names.UsersOf(name).Count() > 1)];
        return [.. shared.Select(name => Compare($"{name} shared", model, $"{name} separate", Separated([name])))
            .Append(shared.Length > 1 ? Compare("the model", model, "all separate", Separated(shared)) : null)
            .OfType<SharingTest>()];
    }

    /// <summary>Null where no data could tell its parameters apart, as with an intercept for each level.</summary>
    private Model? Separated(string[] names)
    {
        Model? wide = Build(Tested(part => part) with { Separated = names }, model.Fixed);
        View[] views = [.. model.TestedGroups.Select(_ => View.Everything)];
        return wide is not null && Identification.OrdinaryThetas(wide)
            .Any(theta => Identification.FindUndetermined(wide, theta, views).Count == 0)
            ? wide
            : null;
    }

    private List<SharingTest> OfOneFamily(FamilyDefinition family)
    {
        string[] names = [.. family.Parameters.Select(parameter => parameter.Name)
            .Where(name => model.FamilyLaws.All(law => law.Arguments.GetValueOrDefault(name) is not Constant))];
        (Model? shared, Model? separate) = (Tied(names, Tie.Shared), Tied(names, Tie.Separate));

        // Separate parameters need not hold a factor, and beside a factor they are often undetermined.
        if (model.Definition.Parts.Any(part => part.Names.Keys.Any(IsFactor)))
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

    private Model? Tied(string[] names, Tie tie)
    {
        return Build(Tested(WithoutFactors) with { Ties = names.ToDictionary(name => name, _ => tie) }, model.Fixed);

        static Part WithoutFactors(Part part) =>
            part with { Names = part.Names.Where(pair => !IsFactor(pair.Key)).ToDictionary() };
    }

    private ModelDefinition Tested(Func<Part, Part> change) => model.Definition with
    {
        Groups = [.. model.Definition.Groups.Where(group => group.IsTested).Select(change)],
        Causes = [.. model.Definition.Causes.Select(change)],
        Steps = [.. model.Definition.Steps.Where(step => step.IsTested).Select(change)],
    };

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
