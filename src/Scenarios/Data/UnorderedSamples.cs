using SimFarm.Estimators.Censoring;

namespace SimFarm.Scenarios.Data;

/// <summary>Checks rows that are said to be records or to come from ranked sets.</summary>
internal static class UnorderedSamples
{
    public static Sample Records(IReadOnlyList<DataRow> rows, bool isUpper)
    {
        CheckExact(rows, "a record");
        string kind = isUpper ? "upper" : "lower";
        foreach ((int i, DataRow row) in rows.Index())
        {
            double? before = row.Count > 1 ? row.Lower : i > 0 ? rows[i - 1].Lower : null;
            if (isUpper ? row.Lower <= before : row.Lower >= before)
            {
                throw row.Place.Error(
                    $"{kind} records must {(isUpper ? "rise" : "fall")}, but {row.Lower} follows {before}. To take the "
                    + $"records of a whole series, write 'cut: {{scheme: {kind}-records}}' in place of 'records'.");
            }
        }

        return Sample.FromRecords([.. rows.Select(row => row.Lower)], isUpper);
    }

    public static Sample RankedSets(DataRows data, Given<int> size)
    {
        CheckExact(data.Rows, "the time from a ranked set");
        IReadOnlyList<int> ranks = data.Ranks ?? throw size.Place.Error(
            "'set-size' needs each time's rank in its set, as 'ranks' or in a column 'rank'.");
        if (data.Rows.Sum(row => (double)row.Count) is var sets
            && (sets > Limits.TableRows || sets * size.Value > Limits.DataUnits))
        {
            throw size.Place.Error(
                $"the limit is {Limits.TableRows:N0} ranked sets, with {Limits.DataUnits:N0} units in all.");
        }

        return Sample.FromRankedSets(
            [.. data.Rows.Zip(ranks).SelectMany(pair => pair.Second <= size.Value
                ? Enumerable.Repeat((pair.First.Lower, pair.Second), pair.First.Count)
                : throw pair.First.Place.Error($"a set of {size.Value} units has no rank {pair.Second}."))],
            size.Value);
    }

    private static void CheckExact(IEnumerable<DataRow> rows, string what)
    {
        if (rows.Where(row => !row.IsExact).Take(1).ToArray() is [DataRow censored])
        {
            throw censored.Place.Error($"this time is censored, but {what} must be exact.");
        }
    }
}
