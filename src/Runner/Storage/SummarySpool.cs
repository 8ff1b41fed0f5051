using System.Collections;
using Microsoft.Win32.SafeHandles;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// A summary's rows in a scratch file, so that memory does not grow with them. Cells are added in any order, and read in
/// ascending order as often as needed.
/// </summary>
internal sealed class SummarySpool : IEnumerable<SummaryRow>, IDisposable
{
    private readonly string path;
    private readonly SafeFileHandle file;

    // By the cell's number. A cell that was not added has no length.
    private readonly List<(long Start, int Length)> places = [];
    private long end;

    /// <param name="folder">On the disk of the results, since a machine's temporary folder may be memory too.</param>
    public SummarySpool(string folder)
    {
        path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{Guid.NewGuid():N}.rows");
        file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);

        // The open file lives on, and even a killed process leaves nothing behind.
        File.Delete(path);
    }

    public void Add(IReadOnlyList<SummaryRow> cell)
    {
        var bytes = CellBytes.Of(cell);
        AtomicFile.ExplainSizeLimit(path, () => RandomAccess.Write(file, bytes, end));
        while (places.Count <= cell[0].Cell)
        {
            places.Add(default);
        }

        places[cell[0].Cell] = (end, bytes.Length);
        end += bytes.Length;
    }

    public IEnumerator<SummaryRow> GetEnumerator()
    {
        // Cells mostly follow each other in the file, so one read serves many.
        var (window, from, filled) = (new byte[1 << 16], 0L, 0);
        foreach (var (start, length) in places.Where(place => place.Length > 0))
        {
            if (start < from || start + length > from + filled)
            {
                window = length > window.Length ? new byte[length] : window;
                (from, filled) = (start, RandomAccess.Read(file, window, start));
            }

            foreach (var row in CellBytes.ToRows(new MemoryStream(window, (int)(start - from), filled - (int)(start - from))))
            {
                yield return row;
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => file.Dispose();
}
