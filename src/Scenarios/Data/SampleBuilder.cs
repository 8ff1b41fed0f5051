using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Samples;

namespace SimFarm.Scenarios.Data;

/// <summary>A value of `data`, and where it was given.</summary>
internal sealed record Given<T>(T Value, Place Place);

/// <summary>Adds to the recorded times the units that n, ranks or removals say went unseen.</summary>
internal sealed class SampleBuilder(Place place, List<string> notes)
{
    public Given<int>? Units { get; init; }

    public Given<int>? FirstRank { get; init; }

    /// <summary>When the test stopped, if not at its last failure.</summary>
    public Given<double>? Stop { get; init; }

    /// <summary>Whether the times are upper records or lower ones, if they are records.</summary>
    public Given<bool>? AreUpperRecords { get; init; }

    /// <summary>The size of the ranked sets, if each time comes from one.</summary>
    public Given<int>? SetSize { get; init; }

    public Sample Build(DataRows data) => Complete(data) is { Observations.Count: <= Limits.DistinctTimes } sample
        ? sample
        : throw place.Error(
            $"the data have more than the limit of {Limits.DistinctTimes:N0} distinct times. Round them.");

    private Sample Complete(DataRows data)
    {
        long recorded = data.Rows.Sum(row => (long)row.Count);
        if (recorded + (data.Removals?.Sum(count => (long)count) ?? 0) > Limits.DataUnits)
        {
            throw place.Error($"the data have more than the limit of {Limits.DataUnits:N0} units.");
        }

        if (AreUpperRecords is not null || SetSize is not null || data.Rows.Any(row => row.IsTruncated))
        {
            return FromUnorderedRows(data, recorded);
        }

        bool described = data.Ranks is not null || data.Removals is not null;
        if (described && FirstRank is not null)
        {
            throw FirstRank.Place.Error(
                "'r' cannot go with ranks or removals, which already say where each time stands.");
        }

        if (Stop is not null && (Units is null || data.Removals is not null))
        {
            throw Stop.Place.Error("'stop' needs 'n', the number of units on test, and cannot go with removals.");
        }

        if (!described && FirstRank is null && (Units is null || Units.Value == recorded))
        {
            CheckStop(data.Rows);
            return new Sample(data.Rows.Where(row => row.Count > 0).Select(row => row.Observation));
        }

        if (data.Rows.Where(row => !row.IsExact).Take(1).ToArray() is [DataRow censored])
        {
            throw described || FirstRank is not null
                ? censored.Place.Error("this time is censored, but ranks and removals go with failure times only.")
                : Units!.Place.Error(
                    $"n is {Units.Value}, but the data list {recorded} units, censored ones included.");
        }

        try
        {
            return data.Removals is { } removals ? FromRemovals(data.Rows, removals) : FromRanks(data, recorded);
        }
        catch (DefinitionException fault)
        {
            throw place.Error(fault.Message);
        }
    }

    private Sample FromUnorderedRows(DataRows data, long recorded)
    {
        bool isTruncated = data.Rows.Any(row => row.IsTruncated);
        string[] given = [.. new (string Name, bool IsGiven)[]
        {
            ("'records'", AreUpperRecords is not null), ("'set-size'", SetSize is not null),
            ("truncation", isTruncated),
            ("ranks", data.Ranks is not null && SetSize is null), ("removals", data.Removals is not null),
            ("'r'", FirstRank is not null), ("'stop'", Stop is not null),
            ("an 'n' other than the number of units listed", Units is not null && Units.Value != recorded),
        }.Where(part => part.IsGiven).Select(part => part.Name)];
        if (given is [var first, var second, ..])
        {
            throw ((AreUpperRecords?.Place ?? SetSize?.Place) ?? place).Error($"{first} cannot go with {second}.");
        }

        DataRow[] rows = [.. data.Rows.Where(row => row.Count > 0)];
        return AreUpperRecords is not null ? UnorderedSamples.Records(rows, AreUpperRecords.Value)
            : SetSize is not null ? UnorderedSamples.RankedSets(data, SetSize)
            : new Sample(rows.Select(row => row.Observation))
            {
                Windows = [.. rows.Where(row => row.IsTruncated).Select(row => row.Window with { Count = row.Count })],
                Origin = SampleShape.Truncated,
            };
    }

    private Sample FromRemovals(IReadOnlyList<DataRow> rows, IReadOnlyList<int> removals)
    {
        (DataRow Row, int Removed)[] steps = [.. rows.Zip(removals).OrderBy(step => step.First.Lower)];
        long total = steps.Sum(step => (long)step.Row.Count + step.Removed);
        if (Units is not null && Units.Value != total)
        {
            throw Units.Place.Error($"n is {Units.Value}, but the failures and the removals add up to {total}.");
        }

        return steps.All(step => step.Row.Count == 1)
            ? Sample.FromRemovals([.. steps.Select(step => step.Row.Lower)], [.. steps.Select(step => step.Removed)])
            : new Sample(steps
                .SelectMany(step => (DataRow[])[step.Row, step.Row.AsSurvivor() with { Count = step.Removed }])
                .Where(row => row.Count > 0)
                .Select(row => row.Observation));
    }

    private Sample FromRanks(DataRows data, long recorded)
    {
        if (recorded > Limits.TableRows)
        {
            throw place.Error(
                $"with 'n' or ranks, the failures are limited to {Limits.TableRows:N0}. List the survivors instead.");
        }

        (DataRow Row, int Rank)[] failures =
            data.Ranks is null ? RankInOrder(data.Rows) : RankAsGiven(data.Rows, data.Ranks);
        int last = failures[^1].Rank;
        if (Units is null)
        {
            notes.Add(
                place.Note($"n is taken to be {last}, the last rank. "
                    + "If more units were on test, give 'n' in an analysis file."));
        }
        else if (Units.Value < last)
        {
            throw Units.Place.Error($"n is {Units.Value}, but the last of the {recorded} times has rank {last}.");
        }

        CheckStop(data.Rows);
        Sample sample = Sample.FromRanks(
            [.. failures.Select(f => f.Row.Lower)], [.. failures.Select(f => f.Rank)], Units?.Value ?? last);
        return Stop is null ? sample : RunOnTo(Stop.Value, sample);
    }

    private static Sample RunOnTo(double stop, Sample sample) =>
        new(sample.Observations.Select(seen => double.IsFinite(seen.Upper) ? seen : seen with { Lower = stop }));

    private void CheckStop(IReadOnlyList<DataRow> rows)
    {
        if (Stop is not null && rows.Max(row => row.Lower) is double last && last > Stop.Value)
        {
            throw Stop.Place.Error($"the test cannot stop at {Stop.Value}, before the time {last}.");
        }
    }

    private (DataRow, int)[] RankInOrder(IReadOnlyList<DataRow> rows) => [.. rows
        .OrderBy(row => row.Lower)
        .SelectMany(row => Enumerable.Repeat(row, row.Count))
        .Select((row, i) => (row, (FirstRank?.Value ?? 1) + i))];

    /// <summary>A row with a count holds its rank and the ones that follow.</summary>
    private static (DataRow, int)[] RankAsGiven(IReadOnlyList<DataRow> rows, IReadOnlyList<int> ranks)
    {
        (DataRow Row, int Rank)[] failures = [.. rows.Zip(ranks)
            .SelectMany(
                pair => Enumerable.Range(pair.Second, pair.First.Count).Select(rank => (Row: pair.First, Rank: rank)))
            .OrderBy(failure => failure.Rank)];
        foreach (var (before, after) in failures.Zip(failures.Skip(1)))
        {
            if (after.Rank == before.Rank)
            {
                throw after.Row.Place.Error($"rank {after.Rank} is given twice. Tied times take consecutive ranks.");
            }

            if (after.Row.Lower < before.Row.Lower)
            {
                throw after.Row.Place.Error(
                    $"the time {after.Row.Lower} of rank {after.Rank} is less than {before.Row.Lower}, "
                    + $"of rank {before.Rank}.");
            }
        }

        return failures;
    }
}
