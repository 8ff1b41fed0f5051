using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators;

/// <summary>Turns one lane's tables into rows that name their group, cause and covariates.</summary>
internal sealed class RowReader(Model model, IReadOnlyDictionary<string, double> settings)
{
    private readonly Dictionary<string, double>[] numbers =
        [.. model.TestedGroups.Select(group => NumbersOf(group, model, settings))];

    /// <summary>The names that any row may have among its covariates.</summary>
    public IEnumerable<string> Covariates =>
        numbers.SelectMany(own => own.Keys).Union(model.Definition.Covariates.Select(column => column.Name));

    /// <summary>The same for all samples of a plan, though one of them may happen to have none.</summary>
    public static bool MayHaveWindows(SampleShape shape) =>
        (shape & (SampleShape.Truncated | SampleShape.Records)) != 0;

    public SampleRow[] Read(Data samples, int lane) => Read(samples, lane, areWindows: false);

    public SampleRow[] ReadWindows(Data samples, int lane) =>
        (samples.Shape & SampleShape.Unordered) == 0 ? [] : Read(samples, lane, areWindows: true);

    private SampleRow[] Read(Data samples, int lane, bool areWindows)
    {
        List<SampleRow> rows = [];
        foreach ((Group group, Dictionary<string, double> own) in model.TestedGroups.Zip(numbers))
        {
            for (int cause = -1; cause < group.Causes.Count; cause++)
            {
                SampleLanes law = samples.Laws[group.FirstLaw + 1 + cause];
                string? causeName = cause < 0 ? null : model.Definition.Causes[cause].Name;
                var seen = model.Definition.Covariates.Count == 0
                    ? (areWindows ? law.Lane(lane).Windows : law.Lane(lane).Observations).Select(range => (range, own))
                    : WithCovariates(law, lane, own, areWindows);
                rows.AddRange(seen.Select(row => new SampleRow
                {
                    Observation = row.Item1,
                    Group = group.Name.Length > 0 ? group.Name : null,
                    Cause = causeName,
                    Covariates = row.Item2,
                }));
            }
        }

        // The rows of one law are in order already.
        return model.Laws.Count == 1 && model.Definition.Covariates.Count == 0
            ? [.. rows]
            : [.. rows.OrderBy(row => row.Observation.Lower).ThenBy(row => row.Observation.Upper)];
    }

    /// <summary>A group's names that are plain numbers in this cell, such as its stress.</summary>
    private static Dictionary<string, double> NumbersOf(
        Group group, Model model, IReadOnlyDictionary<string, double> settings)
    {
        if (model.Definition.Groups.FirstOrDefault(one => one.Name == group.Name) is not { } part)
        {
            return [];
        }

        HashSet<string> hidden = [.. model.Scope.Keys, .. model.Definition.Let.Names.Keys, .. part.Names.Keys];
        return part.Names
            .Where(pair => pair.Value.Variables.All(name => settings.ContainsKey(name) && !hidden.Contains(name)))
            .ToDictionary(pair => pair.Key, pair => pair.Value.Evaluate(settings));
    }

    private IEnumerable<(Observation, Dictionary<string, double>)> WithCovariates(
        SampleLanes law, int lane, Dictionary<string, double> ofGroup, bool areWindows) =>
        from table in law.Tables
        from row in Enumerable.Range(0, table.Rows)
        let observation = areWindows ? Window.Negated(table.Read(row, lane)) : table.Read(row, lane)
        where observation.Count > 0
        let columns = model.Definition.Covariates.Select(
            (column, i) => KeyValuePair.Create(column.Name, table.Covariate(i)[row][lane]))
        select (observation, ofGroup.Concat(columns).DistinctBy(pair => pair.Key).ToDictionary());
}
