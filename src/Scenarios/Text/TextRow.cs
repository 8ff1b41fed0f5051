namespace SimFarm.Scenarios.Text;

/// <summary>Trimmed cells, and the line of the file (or row of the sheet) on which they start.</summary>
internal sealed record TextRow(int Line, IReadOnlyList<string> Cells)
{
    /// <summary>Empty past the end of a short row.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";
}
