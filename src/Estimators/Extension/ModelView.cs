using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators;

/// <summary>A model's laws as functions of plain numbers. For one thread.</summary>
internal sealed class ModelView(Model model) : IModel
{
    private readonly Dictionary<Law, LawEvaluator> evaluators = [];

    public Model Model => model;

    public IReadOnlyList<string> Parameters { get; } = [.. model.Parameters.Select(parameter => parameter.Name)];

    public IReadOnlyList<string> Groups { get; } =
        [.. model.TestedGroups.Select(group => group.Name).Where(name => name.Length > 0)];

    public IReadOnlyList<string> Causes { get; } = [.. model.Definition.Causes.Select(cause => cause.Name)];

    /// <summary>Of a model with one sample and no causes.</summary>
    public IFamily OnlyFamily => field ??= new Family(model.Name, Parameters, EvaluatorOf(model.OnlyLaw), own => own);

    /// <summary>The same model with its covariates as parameters, so that one compiled law serves every row.</summary>
    private Model OfRows => field ??= ModelBuilder.Build(
        model.Definition with
        {
            Parameters = [.. model.Definition.Parameters,
                .. model.Definition.Covariates.Select(column => new Parameter(column.Name, Domain.Real))],
            Covariates = [],
        },
        model.Fixed,
        new Dictionary<string, double>());

    public IFamily Law(params string[] parts)
    {
        ModelDefinition definition = model.Definition;
        Selection selection = new(Named(definition.Groups), Named(definition.Causes), Named(definition.Steps));
        if (new[] { selection.Group, selection.Cause, selection.Step }.Count(name => name is not null) < parts.Length)
        {
            throw new ArgumentException(
                $"A law takes at most one group, one cause and one step, not '{string.Join(", ", parts)}'. "
                + "The model has: "
                + $"{string.Join(", ", definition.Parts.Select(part => part.Name).DefaultIfEmpty("none"))}.");
        }

        selection = selection with { Group = selection.Group ?? (Groups is [var only] ? only : null) };
        Law law = Find(model, selection);
        return model.TestedGroups.Any(
            group => group.Name == (selection.Group ?? "") && model.Laws[group.FirstLaw].VariesByRow)
            ? throw new ArgumentException($"This law differs from row to row, so ask {nameof(LawOf)} for it.")
            : new Family(law.Family.Name, Parameters, EvaluatorOf(law), theta => theta);

        string? Named(IEnumerable<Part> kind) => kind.Select(part => part.Name).FirstOrDefault(parts.Contains);
    }

    public IFamily LawOf(SampleRow row, string? cause = null)
    {
        Model whole = model.Definition.Covariates.Count == 0 ? model : OfRows;
        Law law = Find(whole, new(row.Group, cause, null));
        return new Family(law.Family.Name, Parameters, EvaluatorOf(law), whole == model ? theta => theta : Widen);

        IReadOnlyList<double> Widen(IReadOnlyList<double> theta)
        {
            var values = Parameters.Zip(theta, KeyValuePair.Create).Concat(row.Covariates)
                .DistinctBy(pair => pair.Key).ToDictionary();
            return [.. whole.Parameters.Select(parameter => values[parameter.Name])];
        }
    }

    private static Law Find(Model model, Selection selection) => model.Find(selection) ?? throw new ArgumentException(
        $"The model has no law for the group '{selection.Group}', the cause '{selection.Cause}' and the step "
        + $"'{selection.Step}'. Where several groups are tested, a law needs one of them.");

    private LawEvaluator EvaluatorOf(Law law) => evaluators.GetValueOrDefault(law) ?? (evaluators[law] = new(law));

    /// <param name="inputs">Makes the evaluator's inputs from θ.</param>
    private sealed class Family(
        string name,
        IReadOnlyList<string> parameters,
        LawEvaluator law,
        Func<IReadOnlyList<double>, IReadOnlyList<double>> inputs) : IFamily
    {
        public string Name => name;

        public IReadOnlyList<string> Parameters => parameters;

        public double Cdf(double time, IReadOnlyList<double> theta) =>
            -Elementary.ExpM1(-CumulativeHazard(time, theta))[0];

        public double CumulativeHazard(double time, IReadOnlyList<double> theta) =>
            At(theta).CumulativeHazardAt(time)[0];

        public double LogDensity(double time, IReadOnlyList<double> theta) => At(theta).LogDensityAt(time)[0];

        public double Quantile(double probability, IReadOnlyList<double> theta) =>
            At(theta).TimeAt(-Elementary.Log1P(-probability))[0];

        private LawEvaluator At(IReadOnlyList<double> theta)
        {
            law.Set(inputs(theta));
            return law;
        }
    }
}
