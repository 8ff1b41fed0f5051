using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Turns a definition into laws: a family for each situation, steps in a row, and causes side by side.
/// </summary>
internal sealed class ModelBuilder
{
    private const int MostLawsWithMovingEnds = 16;

    private readonly ModelDefinition definition;
    private readonly Dictionary<string, Expr> outside;
    private readonly Dictionary<Situation, Stress> stresses = [];

    private ModelBuilder(ModelDefinition definition, Dictionary<string, Expr> outside) =>
        (this.definition, this.outside) = (definition, outside);

    /// <param name="known">The fixed parameters.</param>
    /// <param name="numbers">A cell's swept numbers.</param>
    public static Model Build(
        ModelDefinition definition,
        IReadOnlyDictionary<string, double> known,
        IReadOnlyDictionary<string, double> numbers)
    {
        DiscreteModels.Check(definition);
        var names = new ModelNames(definition);
        if (definition is { IsOneFamily: true, Family: { } only } && !names.Open.Any(numbers.ContainsKey)
            && definition.Covariates.Count == 0)
        {
            return Model.Of(only, known);
        }

        int count = names.Parameters.Count(parameter => !known.ContainsKey(parameter.Name));
        if (count > Model.MaxParameters)
        {
            throw new DefinitionException(
                $"the model has {count} parameters, past the limit of {Model.MaxParameters}.");
        }

        if (definition.Covariates.Count > RowLaw.MostCovariates)
        {
            throw new DefinitionException($"the model uses more than the limit of {RowLaw.MostCovariates} columns.");
        }

        string name = string.Join('/', definition.Situations.Select(situation => situation.Family.Name).Distinct());
        return new(name, names.Parameters, known, model =>
        {
            var outside = numbers.ToDictionary(pair => pair.Key, pair => (Expr)pair.Value);
            foreach ((string key, Expr value) in model.Scope.Concat(
                definition.Covariates.Select(column => KeyValuePair.Create(column.Name, (Expr)column.Typical))))
            {
                outside[key] = value;
            }

            ModelLaws laws = new ModelBuilder(definition, outside).Assemble(model, names);
            CheckEnds(laws);
            string whose = laws.Groups.All(group => group.IsTested) ? "" : " for a tested unit";
            return names.Idle is not { } idle ? laws : throw new DefinitionException(
                $"nothing uses the parameter '{idle.Name}'{whose}.")
            {
                Subject = idle,
            };
        });
    }

    /// <summary>The tested groups of a model for given data, with laws that a <see cref="RowLaw"/> evaluates.</summary>
    public static IReadOnlyList<Group> ForAnyRow(Model model) => WithCovariatesAsInputs(model).TestedAnew(model);

    /// <summary>What those laws' families are given for their parameters, and their factors.</summary>
    public static IReadOnlyList<Expr> FormulasForAnyRow(Model model)
    {
        ModelBuilder builder = WithCovariatesAsInputs(model);
        return [.. model.Definition.Situations.Where(situation => situation.IsTested).Select(builder.StressOf)
            .SelectMany(stress => stress.Family.Bindings.Values.Append(stress.TimeFactor).Append(stress.HazardFactor))];
    }

    private static ModelBuilder WithCovariatesAsInputs(Model model) => new(model.Definition, new(model.Scope.Concat(
        model.Definition.Covariates.Select((column, i) => KeyValuePair.Create(column.Name, (Expr)RowLaw.InputOf(i))))));

    /// <summary>
    /// The data limit each end that moves, and the likelihood takes that limit as one of its few inputs.
    /// </summary>
    private static void CheckEnds(ModelLaws laws)
    {
        if (laws.Seen.Count > MostLawsWithMovingEnds && laws.Seen.Any(law => law.HasMovingSupport))
        {
            throw new DefinitionException(
                $"where an end of the support depends on a parameter, a model has at most "
                + $"{MostLawsWithMovingEnds} samples.");
        }

        if (laws.Seen.Select((law, i) => law.OfRows(new(i, SampleShape.Exact)))
            .Any(law => law.Lower.VariesByRow || law.Upper.VariesByRow))
        {
            throw new DefinitionException("an end of the support depends on a column of the data that has many values. "
                + "That can be fitted at a few levels only.");
        }
    }

    /// <summary>
    /// A formula that may leave the family's range goes through the range's own map, so that the law has no value
    /// there, and the algebra knows its sign.
    /// </summary>
    private static Expr Confine(Expr value, Parameter parameter, Formula? formula, Situation situation)
    {
        if (value is Constant constant)
        {
            return parameter.Allows(constant.Value) ? value : throw new DefinitionException(
                $"{parameter.Name} must be {parameter.Range}, but is {constant.Value:G6}"
                + $"{(situation.Parts.Count > 0 ? $" in '{situation.Name}'" : "")}.")
            {
                Subject = formula,
            };
        }

        Bounds range = parameter.Bounds;
        return value.Bounds.Lower >= range.Lower && value.Bounds.Upper <= range.Upper ? value
            : parameter.ClosedRange is not null ? new Coordinate(range).Confine(value)
            : parameter.Domain == Domain.Unit ? Expr.Of(Op.Logistic, Expr.Of(Op.Log, value) - Expr.Of(Op.Log1P, -value))
            : Expr.Of(Op.Exp, Expr.Of(Op.Log, value));
    }

    private ModelLaws Assemble(Model model, ModelNames names)
    {
        List<Group> groups = [];
        List<Law> seen = [];
        Dictionary<Selection, Law> named = [];
        foreach (Part? part in definition.GroupsOrSample)
        {
            (Law unit, Law[] causes) = LawsOf(part, null);
            groups.Add(new(part?.Name ?? "", part?.IsTested ?? true, unit, causes, seen.Count));
            if (groups[^1].IsTested)
            {
                bool variesByRow = names.OpenIn(part).Intersect(definition.Covariates.Select(column => column.Name))
                    .Any();
                Law[] laws = SeenLaws(unit, causes);
                seen.AddRange(
                    variesByRow ? laws.Select((law, i) => law.WithRows(table => RowLaws(part, table)[i])) : laws);
            }

            foreach (Part? step in part is { IsTested: false } ? [null] : definition.Steps.Prepend(null))
            {
                (Law whole, Law[] each) = step is null ? (unit, causes) : LawsOf(part, step);
                named[new(part?.Name, null, step?.Name)] = whole;
                foreach ((Part cause, Law law) in definition.Causes.Zip(each))
                {
                    named[new(part?.Name, cause.Name, step?.Name)] = law;
                }
            }
        }

        string parameters = Model.KeyOf(model.Declared, model.Fixed);
        string tested = string.Join('|', groups.Where(group => group.IsTested).Select(group => group.Unit.Key));
        return new($"Model({parameters};{tested})", definition, groups, seen)
        {
            Named = named,
            Derived = Derived(),
            Links = Link.Find(model, Predictors()),
            Situations = [.. stresses.Select(pair => pair.Value.Family)],
        };
    }

    private Group[] TestedAnew(Model model) =>
    [
        .. from pair in model.Groups.Zip(definition.GroupsOrSample)
           where pair.First.IsTested
           let laws = LawsOf(pair.Second, null)
           select pair.First with { Unit = laws.Unit, Causes = laws.Causes },
    ];

    private static Law[] SeenLaws(Law unit, Law[] causes) =>
        [unit, .. causes.Select(cause => CompetingRisks.FailingBy(cause, causes, unit))];

    private Law[] RowLaws(Part? group, TableId table)
    {
        var columns = new Dictionary<string, Expr>(outside);
        foreach ((int index, Covariate covariate) in definition.Covariates.Index())
        {
            columns[covariate.Name] = SampleColumn.OfCovariate(table, index);
        }

        (Law unit, Law[] causes) = new ModelBuilder(definition, columns).LawsOf(group, null);
        return SeenLaws(unit, causes);
    }

    /// <param name="step">The stress to stay at, or null for the course of the test.</param>
    private (Law Unit, Law[] Causes) LawsOf(Part? group, Part? step)
    {
        Law[] causes = [.. definition.Causes.Select(LawOf)];
        return (causes.Length == 0 ? LawOf(null) : CompetingRisks.FirstOf(group?.Name ?? "", causes), causes);

        Law LawOf(Part? cause)
        {
            var situation = new Situation(definition, group, cause, step);
            return step is not null || definition.Steps.Count == 0 || !situation.IsTested
                ? StressOf(situation).Alone()
                : StepStress.Chain(
                    situation.Name,
                    [.. definition.Steps.Where(one => one.IsTested)
                        .Select(one => StressOf(situation with { Step = one }))]);
        }
    }

    private Stress StressOf(Situation situation)
    {
        if (stresses.TryGetValue(situation, out Stress? known))
        {
            return known;
        }

        FamilyDefinition family = situation.Family;
        var lookup = new NameLookup(
            situation.Parts, definition.Let, name => outside.GetValueOrDefault(situation.OwnName(name)), outside.Keys);
        Dictionary<string, Expr> arguments = [], unconfined = [];
        foreach (Parameter parameter in family.Parameters)
        {
            string name = situation.TiedName(parameter.Name) ?? parameter.Name;
            unconfined[parameter.Name] = lookup.Find(name)!;
            arguments[parameter.Name] =
                Confine(unconfined[parameter.Name], parameter, lookup.FormulaOf(name), situation);
        }

        foreach (string name in FamilyNames.Outside(family))
        {
            if (lookup.Find(name) is { } value)
            {
                arguments[name] = unconfined[name] = value;
            }
        }

        (Expr time, Expr hazard) = (Factor(Part.TimeFactor), Factor(Part.HazardFactor));
        (Expr Value, Formula Formula)? end = lookup.FindEach(Part.End).Cast<(Expr, Formula)?>().FirstOrDefault();
        string key = $"{family.CountingKey}{family.Form}("
            + $"{family.Formula};{family.Lower};{family.Upper};{family.Quantile};{lookup.Key}){family.PartsKey}";
        Law law = Law.Of(
            situation.Parts.Count > 0 ? situation.Name : family.Name,
            family,
            arguments,
            string.Concat(key.Where(c => !char.IsWhiteSpace(c))),
            unconfined);
        return stresses[situation] = new(law, time, hazard) { End = end?.Value, EndFormula = end?.Formula };

        Expr Factor(string key) => lookup.FindEach(key)
            .Aggregate((Expr)1, (all, one) => all * Confine(one.Value, new(key), one.Formula, situation));
    }

    /// <summary>For each parameter of a family, and each factor, its formula at every stress that units meet.</summary>
    private IEnumerable<IReadOnlyList<Expr>> Predictors() =>
        from situation in definition.Situations.Where(one => one.IsTested)
        from row in Enumerable.Range(0, definition.Covariates is [var first, ..] ? first.Examples.Count : 1)
        let lookup = new NameLookup(
            situation.Parts,
            definition.Let,
            name => definition.Covariates.FirstOrDefault(column => column.Name == name) is { } column
                ? column.Examples[row]
                : outside.GetValueOrDefault(situation.OwnName(name)),
            [])
        from name in situation.Family.Parameters.Select(parameter => parameter.Name)
            .Concat([Part.TimeFactor, Part.HazardFactor])
        let value = lookup.Find(situation.TiedName(name) ?? name) ?? 1
        group value by (situation.Cause?.Name, name) into formulas
        select formulas.ToArray();

    /// <summary>The names of `let` that need no group, cause, step or column.</summary>
    private Dictionary<string, Expr> Derived()
    {
        var derived = new Dictionary<string, Expr>();
        string[] columns = [.. definition.Covariates.Select(column => column.Name)];
        foreach (string name in definition.Let.Names.Keys)
        {
            var probe = new NameLookup([], definition.Let, _ => 1, []);
            probe.Find(name);
            if (probe.UsedOutside.All(used => used == "e" || (outside.ContainsKey(used) && !columns.Contains(used))))
            {
                derived[name] = new NameLookup([], definition.Let, outside.GetValueOrDefault, []).Find(name)!;
            }
        }

        return derived;
    }
}
