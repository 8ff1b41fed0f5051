using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>The point estimator that efficiencies are relative to.</summary>
/// <param name="Position">Among a cell's estimators.</param>
/// <param name="Loss">Among its point estimates of a target.</param>
internal readonly record struct Reference(int Position, int Loss);

/// <summary>Reads `measures` and `reference`.</summary>
internal static class MeasureSection
{
    public static IReadOnlyList<MeasureKind> Read(Node? node, bool hasIntervals) => node is null
        ? []
        : [.. node.AsItems("measures").Select(item => ReadOne(item, hasIntervals)).Distinct()];

    public static MeasureKind ReadOne(Node name, bool hasIntervals) =>
        name.AsEntry(MeasureCatalog.All, "measure") is var measure && (hasIntervals || !measure.OfIntervals)
            ? measure
            : throw name.Error(
                $"'{measure.Name}' is a measure of intervals, but the study's methods give none of those listed.");

    /// <summary>On the names under `measures`, and under the `mcse` of `replications`.</summary>
    public static IEnumerable<string> Notes(Fields file) =>
        from node in (Node?[])[file["measures"], file["replications"] as MapNode]
        from name in node?.Scalars().SelectMany(Commas.Split) ?? []
        let note = MeasureCatalog.NoteOn(name.Text)
        where note is not null
        select name.Place.Note(note);

    /// <summary>Without a node, the first estimator.</summary>
    public static Reference ReadReference(Node? node, IReadOnlyList<Estimator> estimators)
    {
        var name = node is null
            ? EstimatorName.Any
            : new([.. node.AsItems("names in 'reference'").Select(item => item.AsScalar("the reference").Text)]);
        var all = (from estimator in estimators.Index()
                   from point in estimator.Item.Outputs.Take(estimator.Item.OutputsPerTarget)
                       .Where(output => output.Interval is null).Index()
                   select (Reference: new Reference(estimator.Index, point.Index),
                       Labels: (estimator.Item.Method.Label, estimator.Item.Prior?.Name, point.Item.Loss?.Text)))
            .ToList();
        return name.FindIn(all.ConvertAll(one => one.Labels)) is int index
            ? all[index].Reference
            : throw node!.Error($"the reference {$"{name}".Quoted()} is none of the study's estimators."
                + Spelling.Hint($"{name}", estimators.Select(one => one.Method.Label).Distinct()));
    }
}
