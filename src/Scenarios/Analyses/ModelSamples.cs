using System.Globalization;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Analyses;

/// <summary>
/// Puts the groups' rows under a model's laws. Columns that the formulas use make a group of each level where the
/// levels are few, so that each has its curve and its plan. Otherwise they stay columns, and each row has a law of its
/// own.
/// </summary>
internal sealed class ModelSamples
{
    private const int MostLevels = 8, ExampleRows = 24;

    private readonly IReadOnlyList<string> covariates = [];

    /// <param name="models">They differ in their families only.</param>
    public ModelSamples(IReadOnlyList<GroupData> data, IReadOnlyList<ModelSection> models, List<string> notes)
    {
        string[][] used = [.. data.Select(group => models
            .SelectMany(
                model => model.Names.OpenIn(model.Definition.Groups.FirstOrDefault(part => part.Name == group.Name)))
            .Distinct().Where(name => data.Any(any => any.Rows.Numbers.ContainsKey(name))).ToArray())];

        // A group that uses no column is one level, however many rows it has.
        double[][][] values = [.. data.Zip(
            used, (group, names) => names.Length == 0 && group.Rows.Rows.Count > 0 ? [[]] : ValuesOf(group, names))];
        int levels = values.Sum(rows => rows.DistinctBy(KeyOf).Take(MostLevels + 1).Count());
        ModelDefinition first = models[0].Definition;
        if (used.All(names => names.Length == 0))
        {
            Groups = data;
        }
        else if (levels <= MostLevels
            && levels * (1 + first.Causes.Count) * (1 + first.Steps.Count) <= Limits.ModelLaws)
        {
            Groups = [.. data.SelectMany(
                (group, i) => used[i].Length == 0 ? [group] : Levels(group, used[i], values[i], notes))];
        }
        else
        {
            (Groups, covariates) = (data, [.. used.SelectMany(names => names).Distinct()]);
        }

        Samples = Assemble(first);
    }

    /// <summary>In the order of the model's tested groups.</summary>
    public IReadOnlyList<GroupData> Groups { get; }

    public SampleSet Samples { get; }

    /// <summary>The definition with the levels as its groups, or with its covariates.</summary>
    public ModelDefinition Complete(ModelDefinition definition) => definition with
    {
        Covariates = Examples(),
        Groups = Groups.All(group => group.Level is null)
            ? definition.Groups
            : [.. Groups.Select(group => PartOf(group, definition)),
                .. definition.Groups.Where(group => !group.IsTested)],
    };

    private static string KeyOf(double[] values) => string.Join(' ', values);

    private static double[][] ValuesOf(GroupData group, string[] names) =>
        [.. group.Rows.Rows.Select((_, row) => Array.ConvertAll(names, name => ValueOf(group.Rows, name, row)))];

    private static double ValueOf(DataRows data, string name, int row) => data.Numbers.GetValueOrDefault(name)?[row]
        ?? throw data.Rows[row].Place.Error($"the model needs {name.Quoted()}, but this row has no value for it.");

    private static IEnumerable<GroupData> Levels(GroupData whole, string[] names, double[][] values, List<string> notes)
    {
        double[][] levels = [.. values.DistinctBy(KeyOf).OrderBy(level => level[0])];
        return from level in levels
               let own = names.Zip(level).ToDictionary()
               let words = own.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key} = {pair.Value}"))
               select ModelData.Select(whole, row => values[row].SequenceEqual(level), levels.Length == 1, notes) with
               {
                   Name = string.Join(", ", words.Prepend(whole.Name).Where(word => word.Length > 0)),
                   Level = (whole.Name, own),
               };
    }

    private static Part PartOf(GroupData group, ModelDefinition definition)
    {
        Part parent = definition.Groups.FirstOrDefault(part => part.Name == (group.Level?.Parent ?? group.Name))
            ?? new("");
        return group.Level is not (_, var values) ? parent : parent with
        {
            Name = group.Name,
            Names = parent.Names.Concat(values.Select(pair =>
                KeyValuePair.Create(pair.Key, Formula.Parse(pair.Value.ToString("R", CultureInfo.InvariantCulture)))))
                .DistinctBy(pair => pair.Key).ToDictionary(),
        };
    }

    /// <summary>Evenly spaced rows, and those with the extremes of each column, which a rare level may be.</summary>
    private Covariate[] Examples()
    {
        IReadOnlyList<double>[] all = [.. (Samples.Rows ?? []).SelectMany(rows => rows).Select(row => row.Covariates)];
        IReadOnlyList<double>[] some =
        [
            .. all.Where((_, row) => row % (1 + (all.Length / ExampleRows)) == 0),
            .. covariates.SelectMany(
                (_, column) => new[] { all.MinBy(row => row[column])!, all.MaxBy(row => row[column])! }),
        ];
        return [.. covariates.Select(
            (name, column) => new Covariate(name, Array.ConvertAll(some, row => row[column])))];
    }

    private SampleSet Assemble(ModelDefinition definition)
    {
        List<Sample> whole = [], byLaw = [];
        List<IReadOnlyList<CovariateRow>> rows = [];
        bool isTruncated = Groups.Any(group => group.Rows.Rows.Any(row => row.IsTruncated)), areAllListed = true;
        foreach (GroupData group in Groups)
        {
            Sample units = group.Builder.Build(group.Rows);
            DataRows[] known =
                [.. definition.Causes.Select(cause => group.Rows.Where(row => CauseOf(group, row) == cause.Name))];
            IEnumerable<Observation> taken = known.SelectMany(cause => cause.Rows)
                .Select(row => row.Observation with { Count = -row.Count });
            whole.Add(units);

            // The first merging leaves counts of 0, which the second drops.
            byLaw.Add(
                known.Length == 0 ? units : units.With(new Sample(units.Observations.Concat(taken)).Observations));
            byLaw.AddRange(known.Select(cause => new Sample(cause.Rows.Select(row => row.Observation))));
            if (covariates.Count > 0
                && (group.Builder.AreUpperRecords?.Place ?? group.Builder.SetSize?.Place) is { } place)
            {
                throw place.Error(
                    $"records and ranked sets need equal units, but these differ in {covariates.Listed()}.");
            }

            areAllListed &= units.Units == group.Rows.Rows.Sum(row => (long)row.Count)
                && units.Origin is SampleShape.None or SampleShape.Truncated;
            if (covariates.Count > 0 || (isTruncated && areAllListed))
            {
                DataRows rest =
                    group.Rows.Where(row => definition.Causes.All(cause => cause.Name != CauseOf(group, row)));
                rows.AddRange(areAllListed
                    ? known.Prepend(rest).Select(WithCovariates)
                    : throw new Place(group.Rows.Rows[0].Place.File).Error(
                        $"the unseen units have no value for {covariates.Listed()}. List each as a censored row."));
            }
        }

        return covariates.Count > 0 ? new(byLaw) { Rows = rows, RowPlan = RowPlan.Of(rows, Groups.Count) }
            : isTruncated ? new(byLaw) { RowPlan = areAllListed ? RowPlan.Of(rows, Groups.Count) : null }
            : new(byLaw) { Plan = EvidentPlans.Of([.. Groups.Select(group => group.Name)], whole, byLaw) };
    }

    private static string? CauseOf(GroupData group, int row) =>
        group.Rows.Labels.GetValueOrDefault(ModelColumns.Cause)?[row];

    /// <summary>A group that binds a column's name itself never reads that column.</summary>
    private IReadOnlyList<CovariateRow> WithCovariates(DataRows data) => [.. data.Rows
        .Select((row, i) => new CovariateRow(
            row.Observation, [.. covariates.Select(name => data.Numbers.GetValueOrDefault(name)?[i] ?? 0)])
        {
            Window = row.Window,
        })
        .Where(row => row.Observation.Count > 0)];
}
