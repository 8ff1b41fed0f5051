using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Studies;

/// <summary>Grids of more cells than the threads take at once.</summary>
public class ManyCellsTests
{
    private const string Crossed = """
        family: weibull
        theta: [{shape: {from: 1, to: 40, step: 1}, scale: 1}, {shape: [40, 41], scale: 1}]
        censoring: [{scheme: type-2, n: [5, 10, 20], r: [4, 8]}, {scheme: complete, n: 7}]
        sweep: {t: [1, 2, 3]}
        targets: [scale * t]
        """;

    [Fact]
    public void Cells_ReachedByIndex_AreInTheGridsOrder()
    {
        (int N, int R)[] plans = [(5, 4), (10, 4), (10, 8), (20, 4), (20, 8), (7, 7)];
        var expected = from shape in Enumerable.Range(1, 41)
                       from plan in plans
                       from t in Enumerable.Range(1, 3)
                       select ((double)shape, (double)plan.N, (double)plan.R, (double)t);
        var cells = StudyText.Parse(Crossed).Cells;

        Assert.Equal(expected.Reverse(), Enumerable.Range(0, cells.Count).Reverse()
            .Select(index => cells[index]).Select(cell => (
                cell.Experiment.Theta[0],
                cell.Experiment.Plan.Scope["n"],
                cell.Experiment.Plan.Scope.GetValueOrDefault("r", 7),
                cell.Estimators[0].Questions.Targets[0].Truth(cell.Experiment.Source, cell.Experiment.Theta).Value)));
        Assert.Throws<ArgumentOutOfRangeException>(() => cells[cells.Count]);
    }

    [Fact]
    public void CellsAndNotes_DoNotDependOnTheThreads()
    {
        (Study one, Study four) = (StudyText.Parse(Crossed), StudyReader.Parse(Crossed, "study.yaml", threads: 4));

        Assert.Equal(one.Content(), four.Content());
        Assert.Equal(one.Notes, four.Notes);
        Assert.Contains(four.Notes, note => note.Contains("left out 18 cells"));
    }

    [Fact]
    public void EqualPlans_KeepTheSpellingOfTheirOwnCell()
    {
        Study study = StudyText.Complete("""
            theta: {shape: [1, 2], scale: 1}
            censoring:
              - {scheme: progressive, n: 10, removals: last(4 + true_shape)}
              - {scheme: progressive, n: 10, removals: [0*5, 4]}
            """);

        // At the second shape the two are one plan, and the later is left out, although its spelling was met first.
        Assert.Equal([false, true, false], study.Plans().Select(plan => plan.Contains("0*5")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Fault_InManyCells_IsReportedForTheFirst(int threads) => Assert.Contains(
        "in cell 700,",
        Assert.Throws<InputException>(() => StudyReader.Parse(
            """
            family: weibull
            theta: {shape: {from: 1, to: 1.999, step: 0.001}, scale: 1}
            censoring: {scheme: complete, n: 10}
            targets: [sqrt(1.6985 - shape)]
            """,
            "study.yaml",
            threads: threads)).Message);
}
