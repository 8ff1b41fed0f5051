using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>Puts a summary into its folder, unless the folder has moved on to another version of the study meanwhile.</summary>
internal static class SummaryFiles
{
    public static void WriteComplete(FolderLayout layout, Manifest manifest, IEnumerable<SummaryRow> rows)
    {
        using var setup = Hold(layout, manifest);
        var columns = SummaryColumns.Of(rows);
        AtomicFile.Write(layout.SummaryCsv, stream => SummaryCsv.Write(rows, columns, stream));
        AtomicFile.Write(layout.SummaryParquet, stream => SummaryParquet.Write(rows, columns, stream));
        File.Delete(layout.PartialCsv);
    }

    public static void WritePartial(FolderLayout layout, Manifest manifest, IEnumerable<SummaryRow> rows)
    {
        using var setup = Hold(layout, manifest);
        AtomicFile.Write(layout.PartialCsv, stream => SummaryCsv.Write(rows, SummaryColumns.Of(rows), stream));
    }

    private static IDisposable Hold(FolderLayout layout, Manifest manifest)
    {
        Directory.CreateDirectory(layout.Locks);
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
