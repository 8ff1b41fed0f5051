using System.Collections.Concurrent;
using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// The law of random censoring times: uniform(a, b), or a built-in family with its parameters as arguments.
/// </summary>
internal sealed class CensoringLaw
{
    private static readonly FamilyDefinition Uniform = new(
        "uniform", [new("a", Domain.NonNegative), new("b")], FamilyForm.Survival, "(b - x) / (b - a)")
    {
        Lower = "a",
        Upper = "b",
        Quantile = "a + p * (b - a)",
    };

    private static readonly FamilyDefinition[] Known = [Uniform, .. FamilyCatalog.All];

    // Threads share a plan but cannot share an evaluator. One for each family and thread serves every cell of a study.
    private static readonly ConcurrentDictionary<string, (Model Model, ThreadLocal<LawEvaluator> Law)> Evaluators = [];

    private readonly ThreadLocal<LawEvaluator> law;
    private readonly double[] theta;

    private CensoringLaw(FamilyDefinition definition, double[] theta)
    {
        (Model model, law) = Evaluators.GetOrAdd(definition.Name, _ => Prepare(definition));
        model.Verify(theta);
        this.theta = theta;
        Text = Spell("G10");
        Key = Spell("R");

        string Spell(string format) =>
            $"{definition.Name}("
            + $"{string.Join(", ", theta.Select(value => value.ToString(format, CultureInfo.InvariantCulture)))})";
    }

    /// <summary>With its arguments evaluated and in the family's order.</summary>
    public string Text { get; }

    public string Key { get; }

    public static CensoringLaw Parse(string text, IReadOnlyDictionary<string, double> scope)
    {
        IEnumerable<string> names = Known.Spellings();
        Call call = Call.Parse(text, names.OrderByDescending(name => name.Length));
        FamilyDefinition definition = FamilyCatalog.Find(call.Name)
            ?? call.Choose(Known, family => family.Name, "censoring law");
        double[] theta = call.Bind([.. definition.Parameters.Select(parameter => parameter.Name)], scope);
        foreach ((Parameter parameter, double value) in definition.Parameters.Zip(theta))
        {
            if (!parameter.Allows(value))
            {
                throw call.Error($"{parameter.Name} = {value} is outside its range in {definition.Name}.");
            }
        }

        return definition == Uniform && theta[0] >= theta[1]
            ? throw call.Error($"uniform(a, b) needs a below b, but has {theta[0]} and {theta[1]}.")
            : new CensoringLaw(definition, theta);
    }

    public void Draw(RandomLanes random, Span<Lanes> times)
    {
        LawEvaluator own = law.Value!;
        own.Set(theta);
        random.Exponentials(times);
        own.TimesAt(times, times);
    }

    private static (Model, ThreadLocal<LawEvaluator>) Prepare(FamilyDefinition definition)
    {
        Model model = Model.Of(definition);
        return (model, new(() => new LawEvaluator(model.OnlyLaw)));
    }
}
