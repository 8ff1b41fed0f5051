using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>A sample that a plan cut out of complete data, and its analysis.</summary>
/// <param name="Groups">In the order of the model's tested groups.</param>
internal sealed record CutSample(string Name, Plan Plan, ulong Seed, IReadOnlyList<CutPart> Groups, Analysis Analysis);

/// <summary>One group of a cut sample.</summary>
/// <param name="Removals">As <see cref="CutGroup.Removals"/>.</param>
internal sealed record CutPart(GroupData Data, IReadOnlyList<int>? Removals);

/// <summary>Reads `cut`, and turns what each of its plans sees into data like any that a user gives.</summary>
/// <param name="whole">The analysis of the complete data.</param>
internal sealed class CutSection(Analysis whole, ModelSection model, IReadOnlyList<GroupData> data)
{
    public const string Key = "cut";

    /// <summary>What results call the data as they were given.</summary>
    public const string WholeName = "complete";

    /// <param name="all">The units of all the groups.</param>
    public static IReadOnlyList<CutPlan> ReadPlans(
        Node section, ModelSection model, IReadOnlyList<GroupData> data, Sample all, ulong seed) =>
        !all.IsComplete || all.Units > data.Sum(group => group.Rows.Rows.Sum(row => (long)row.Count))
            ? throw section.Error($"'{Key}' needs complete data, with the time of every unit. "
                + "To state the plan of data that are censored already, use 'censoring'.")
        : all.Units > Limits.Units ? throw section.Error($"'{Key}' takes at most {Limits.Units:N0} units.")
        : new CutPlans(model, [.. data.Select(UnitsOf).Select(LivesOf)], seed).Read(section);

    /// <param name="analyse">Makes the analysis that the file asks for, of other data.</param>
    public IReadOnlyList<CutSample> Read(Node section, Func<IReadOnlyList<GroupData>, Analysis> analyse)
    {
        IReadOnlyList<CutPlan> plans = ReadPlans(section, model, data, whole.Sample, whole.Seed);
        DataRows[] units = [.. data.Select(UnitsOf)];
        double[][] lives = [.. units.Select(LivesOf)];
        return [.. plans.Zip(Names(plans), (cut, name) =>
        {
            var random = new RandomLanes();
            random.Rekey(StreamKey.Of($"cut {cut.Seed}").With(cut.Plan.Key), 0);
            var cutter = new Cutter(random, whole.Models[0].Model.IsDiscrete);
            CutPart[] parts = [.. new ScalarNode("", cut.Place).Interpret(() => cutter.Cut(cut.Plan, lives))
                .Select((seen, group) => new CutPart(AsData(seen, cut, group, units[group]), seen.Removals))];
            Analysis analysis = analyse([.. parts.Select(part => part.Data)]);
            return new CutSample(
                name, cut.Plan, cut.Seed, parts, analysis with { Samples = UnderPlan(analysis, cut.Plan, parts) });
        })];
    }

    /// <summary>A row with a count stands for as many units.</summary>
    private static DataRows UnitsOf(GroupData group) =>
        group.Rows.At([.. group.Rows.Rows.SelectMany((row, index) => Enumerable.Repeat(index, row.Count))]);

    private static double[] LivesOf(DataRows units) => [.. units.Rows.Select(row => row.Lower)];

    /// <summary>Samples that would share a name are numbered.</summary>
    private static IEnumerable<string> Names(IReadOnlyList<CutPlan> plans)
    {
        string[] names = [.. plans.Select(plan => plan.Name ?? plan.Plan.SchemeName)];
        return names.Select((name, i) => name == WholeName || names.Count(other => other == name) > 1
            ? $"{name} ({names[..(i + 1)].Count(other => other == name)})"
            : name);
    }

    private static string CauseOf(CutUnit unit, string cause) => double.IsPositiveInfinity(unit.Seen.Upper)
        ? PartSection.Censored
        : unit.IsMasked ? PartSection.Unknown : cause;

    private static double? Finite(double end) => double.IsFinite(end) ? end : null;

    /// <summary>
    /// The bootstrap repeats the plan itself, unless the sample's size was random or its units differ by a column.
    /// </summary>
    private SampleSet UnderPlan(Analysis analysis, Plan plan, CutPart[] parts)
    {
        SampleSet samples = analysis.Samples;
        if (plan.Shape.HasFlag(SampleShape.Truncated) || data.Any(group => group.Rows.Numbers.Count > 0))
        {
            return samples;
        }

        int laws = samples.ByLaw.Count / parts.Length;
        return samples with
        {
            Plan = EvidentPlans.WithMasking(plan, samples.ByLaw.Chunk(laws)),
            ByLaw = [.. samples.ByLaw.Select((own, law) => law % laws == 0 && RemovedUnits(law / laws) is { } counts
                ? new Sample(own.Observations) { Removals = counts }
                : own)],
        };

        // A first failure also takes the rest of its own set off the test.
        int[]? RemovedUnits(int group) => parts[group].Removals?.Select(sets =>
            ((sets + 1) * (plan.ForGroup(group).Units / (int)plan.ForGroup(group).Scope["n"])) - 1).ToArray();
    }

    private GroupData AsData(CutGroup seen, CutPlan cut, int group, DataRows all)
    {
        DataRows rows = seen.Units.Count > 0
            ? all.At([.. seen.Units.Select(unit => unit.Index)])
            : throw cut.Place.Error($"with the seed {cut.Seed}, no unit fails within its window, so none is seen.");
        Dictionary<string, IReadOnlyList<string>> labels = new(rows.Labels);
        if (labels.TryGetValue(ModelColumns.Cause, out IReadOnlyList<string>? causes))
        {
            labels[ModelColumns.Cause] = [.. seen.Units.Zip(causes, CauseOf)];
        }

        SampleShape shape = cut.Plan.ForGroup(group).Shape;
        int[] ranks = [.. seen.Units.Select(unit => unit.Rank).OfType<int>()];
        return data[group] with
        {
            Rows = rows with
            {
                Rows = [.. seen.Units.Zip(
                    rows.Rows, (unit, row) => new DataRow(unit.Seen.Lower, unit.Seen.Upper, row.Place)
                        .EnteredAt(Finite(unit.Window.Lower)).TruncatedAt(Finite(unit.Window.Upper)))],
                Ranks = ranks is [] ? null : ranks,
                Removals = null,
                Labels = labels,
            },
            Builder = new(cut.Place, [])
            {
                AreUpperRecords = (shape & SampleShape.Records) == 0
                    ? null
                    : new(shape.HasFlag(SampleShape.UpperRecords), cut.Place),
                SetSize = ranks is [] ? null : new(ranks.Max(), cut.Place),
            },
        };
    }
}
