using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>How far the rows of summary.parquet can be trusted.</summary>
internal enum SummaryState
{
    /// <summary>They match their checksum or, if they have none, summary.csv.</summary>
    Sound,

    /// <summary>They have no checksum, and there is no summary.csv.</summary>
    Unchecked,

    /// <summary>They have no checksum, and summary.csv differs. Either file may be the damaged one.</summary>
    Disputed,

    /// <summary>The file cannot be read, or fails its checksum.</summary>
    Damaged,
}

/// <summary>What summary.parquet holds. Release 1.0.0 wrote no checksum, so summary.csv stands in for it.</summary>
internal sealed record StoredSummary(List<SummaryRow> Rows, SummaryState State)
{
    // A group's boxed values live long enough to look old, and the collector would let hundreds of MB of them pile up.
    private const int GroupsBetweenCollections = 32;

    public static StoredSummary Read(FolderLayout layout, Manifest manifest)
    {
        try
        {
            List<SummaryRow> rows = [];
            var checksum = new SummaryChecksum(manifest);
            var expected = SummaryParquet.ChecksumIn(layout.SummaryParquet);
            foreach (var (group, columns) in SummaryParquet.ReadGroups(layout.SummaryParquet).Index())
            {
                if (group % GroupsBetweenCollections == GroupsBetweenCollections - 1)
                {
                    GC.Collect();
                }

                rows.AddRange(SummaryColumns.ToRows(columns));
                foreach (var (name, values) in columns)
                {
                    checksum.Add(name, values);
                }
            }

            return new(rows, expected == checksum.Value ? SummaryState.Sound
                : expected is not null || manifest.FormatVersion > 1 ? SummaryState.Damaged
                : !File.Exists(layout.SummaryCsv) ? SummaryState.Unchecked
                : SummaryCsv.Holds(layout.SummaryCsv, SummaryParquet.ReadGroups(layout.SummaryParquet))
                    ? SummaryState.Sound
                    : SummaryState.Disputed);
        }
        catch (Exception error) when (error is not UnauthorizedAccessException)
        {
            // A damaged file can fail in any way.
            return new([], SummaryState.Damaged);
        }
    }

    /// <summary>
    /// Whether rows made anew say the same. They may have more measures, and warnings in other words.
    /// </summary>
    public bool AgreesWith(List<SummaryRow> anew) => Rows.Count == anew.Count && Rows.Zip(anew).All(pair =>
    {
        var (stored, fresh) = pair;
        var labels = fresh with
        {
            Design = stored.Design,
            Failures = stored.Failures,
            FailureReasons = stored.FailureReasons,
            Measures = stored.Measures,
            Warning = stored.Warning,
        };
        return stored == labels && stored.Measures.All(measure => fresh.Measures.Contains(measure));
    });
}
