using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The rows that a report shows, cell by cell, and the settings in which the cells differ.</summary>
internal sealed class ShownCells
{
    public ShownCells(Findings findings)
    {
        (Findings, Dimensions) = (findings, new(findings.Rows));
        Cells = [.. findings.Rows.GroupBy(row => row.Cell).Select(cell => cell.ToList())];
        Varying = [.. Dimensions.Design.Where(dimension => dimension.VariesIn(Cells.Select(cell => cell[0])))];
    }

    public Findings Findings { get; }

    public Dimensions Dimensions { get; }

    public List<List<SummaryRow>> Cells { get; }

    public List<Dimension> Varying { get; }
}
