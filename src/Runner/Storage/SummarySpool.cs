using System.Collections;
using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// A summary's rows in a scratch file, so that memory does not grow with them. Cells are added in any order, and read
/// in ascending order as often as needed.
/// </summary>
internal sealed class SummarySpool : IEnumerable<SummaryRow>, IDisposable
{
    private readonly string path;
    private readonly SafeFileHandle file;

    // By the cell's number. A cell that was not added has no length.
    private readonly List<(long Start, int Length, uint Checksum)> places = [];
    private long end;

    /// <param name="folder">On the disk of the results, since a machine's temporary folder may be memory too.</param>
    public SummarySpool(string folder)
    {
        SharedAccess.CreateFolder(folder);
        path = Path.Combine(Path.GetFullPath(folder), $"{Guid.NewGuid():N}.rows");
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

        places[cell[0].Cell] = (end, bytes.Length, XxHash32.HashToUInt32(bytes));
        end += bytes.Length;
    }

    public IEnumerator<SummaryRow> GetEnumerator()
    {
        // Cells mostly follow each other in the file, so one read serves many.
        var (window, from, filled) = (new byte[1 << 16], 0L, 0);
        foreach (var (start, length, checksum) in places.Where(place => place.Length > 0))
        {
            if (start < from || start + length > from + filled)
            {
                window = length > window.Length ? new byte[length] : window;
                (from, filled) = (start, RandomAccess.Read(file, window, start));
            }

            // A file server that runs out of room may lose what it seemed to take.
            var at = (int)(start - from);
            if (at + length > filled || XxHash32.HashToUInt32(window.AsSpan(at, length)) != checksum)
            {
                throw new IOException($"The disk lost a part of {path}. It may be full, or the quota used up.");
            }

            foreach (var row in CellBytes.ToRows(new MemoryStream(window, at, length)))
            {
                yield return row;
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => file.Dispose();
}
