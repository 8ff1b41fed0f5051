using System.Collections;

namespace SimFarm.SimRunner.Measures;

/// <summary>
/// Numbers of cells, at one bit each, so that a pass over a large summary leaves no large set behind.
/// </summary>
internal sealed class CellSet
{
    private readonly BitArray members = new(0);

    public int Count { get; private set; }

    public IEnumerable<int> Ascending => Enumerable.Range(0, members.Length).Where(members.Get);

    /// <returns>False if the cell was there already.</returns>
    public bool Add(int cell)
    {
        if (cell >= members.Length)
        {
            members.Length = (2 * cell) + 1;
        }

        if (members[cell])
        {
            return false;
        }

        members[cell] = true;
        Count++;
        return true;
    }
}

internal static class SummaryRows
{
    /// <summary>The first row of each cell.</summary>
    public static IEnumerable<SummaryRow> OnePerCell(this IEnumerable<SummaryRow> rows)
    {
        var seen = new CellSet();
        foreach (var row in rows.Where(row => seen.Add(row.Cell)))
        {
            yield return row;
        }
    }
}
