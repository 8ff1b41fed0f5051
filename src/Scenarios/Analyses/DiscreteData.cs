using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Analyses;

/// <summary>What a discrete family asks of the data.</summary>
internal static class DiscreteData
{
    /// <summary>Throws unless all the families are discrete, or none, and the data then suit them.</summary>
    public static void Check(
        IReadOnlyList<GroupData> groups, IReadOnlyList<Model> models, Place place, List<string> notes)
    {
        if (models.FirstOrDefault(model => model.IsDiscrete) is not { } discrete)
        {
            return;
        }

        if (models.FirstOrDefault(model => !model.IsDiscrete) is { } continuous)
        {
            throw place.Error($"{discrete.Name.Quoted()} is discrete and {continuous.Name.Quoted()} is not, so their "
                + $"likelihoods cannot be compared. Fit them apart, or use {{discretize: {continuous.Name}}}.");
        }

        foreach (GroupData group in groups)
        {
            if ((group.Builder.AreUpperRecords?.Place ?? group.Builder.SetSize?.Place) is { } unordered)
            {
                throw unordered.Error(
                    $"records and ranked sets need a family without ties, but {discrete.Name.Quoted()} is discrete.");
            }

            CheckWhole(group.Rows.Rows, discrete);
            CheckUnseen(group, notes);
        }
    }

    /// <summary>Null if the law can produce the row.</summary>
    public static string? FindFault(DataRow row, DiscreteSupport values, string family)
    {
        bool isPossible = row.IsExact
            ? values.Holds(row.Lower)
            : row.Upper >= values.First && row.Lower < values.Last
                && !(double.IsFinite(row.Lower) && row.Lower < Math.Min(values.First, 0) - 1);
        string seen = row.IsExact ? $"the value {row.Lower}"
            : double.IsFinite(row.Lower) && row.Upper >= values.First ? $"a value above {row.Lower}"
            : $"a value up to {row.Upper}";
        return isPossible || row.Count == 0
            ? null
            : row.Place.Note($"{seen} is impossible in the family '{family}', whose values are {values}.");
    }

    private static void CheckWhole(IReadOnlyList<DataRow> rows, Model model)
    {
        foreach (DataRow row in rows)
        {
            double[] times = [row.Lower, row.Upper, row.Window.Lower, row.Window.Upper];
            if (Array.FindAll(times, end => Math.Floor(end) != end) is [var time, ..])
            {
                throw row.Place.Error($"{time} is no whole number, but {model.Name.Quoted()} is discrete.");
            }
        }
    }

    /// <summary>The units that `n`, ranks or removals add.</summary>
    private static void CheckUnseen(GroupData group, List<string> notes)
    {
        IReadOnlyList<DataRow> rows = group.Rows.Rows;
        if (rows.Count == 0 || rows.Any(row => !row.IsExact))
        {
            return;
        }

        Sample sample = group.Builder.Build(group.Rows);
        if (sample.Observations.Any(seen => !seen.IsExact && double.IsFinite(seen.Upper)))
        {
            throw rows[0].Place.Error("ranks do not tell whether a missing failure was tied with a recorded one, which "
                + "a discrete family must know. Give each range in the columns lower and upper.");
        }

        if (group.Builder.Stop is { } stop && !double.IsInteger(stop.Value))
        {
            throw stop.Place.Error($"'stop' must be a whole number with a discrete family, but is {stop.Value}.");
        }

        if (sample.Failures < sample.Units)
        {
            notes.Add(rows[0].Place.Note("a unit that left the test at a time x is taken to have a value above x. "
                + "So the data must hold all the failures that were tied at x."));
        }
    }
}
