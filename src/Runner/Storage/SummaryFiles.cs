using SimFarm.Scenarios;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Puts a summary into its folder, unless the folder has moved on to another version of the study meanwhile.
/// </summary>
internal static class SummaryFiles
{
    public static void WriteComplete(FolderLayout layout, Manifest manifest, IEnumerable<SummaryRow> rows, int threads)
    {
        using var setup = Hold(layout, manifest);
        var columns = SummaryColumns.Of(rows);

        // The Parquet file marks the study as complete, so it gets its name last.
        AtomicFile.Write(layout.SummaryParquet, parquet => Threads.DoAll(
            threads,
            () => AtomicFile.Write(layout.SummaryCsv, csv => SummaryCsv.Write(rows, columns, csv)),
            () => SummaryParquet.Write(rows, columns, manifest, parquet)));
        File.Delete(layout.PartialCsv);
    }

    public static void WritePartial(FolderLayout layout, Manifest manifest, IEnumerable<SummaryRow> rows)
    {
        using var setup = Hold(layout, manifest);
        AtomicFile.Write(layout.PartialCsv, stream => SummaryCsv.Write(rows, SummaryColumns.Of(rows), stream));
    }

    private static IDisposable Hold(FolderLayout layout, Manifest manifest)
    {
        SharedAccess.CreateFolder(layout.Locks);
        var setup = FileLock.Take(layout.SetupLock);
        if (Manifest.Find(layout)?.Fingerprint == manifest.Fingerprint)
        {
            return setup;
        }

        setup.Dispose();
        throw new FailureException(
            $"Another version of the study was started in {layout.Root} meanwhile, so no summary was written.");
    }
}
