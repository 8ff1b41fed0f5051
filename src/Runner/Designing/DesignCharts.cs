using SimFarm.Estimators.Design;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Designing;

/// <summary>The criterion against whatever varies among the plans.</summary>
internal sealed class DesignCharts(DesignAdvice advice)
{
    private const string CostAxis = "cost";
    private const int MostMarkers = 1500, MostMarkersOnLine = 40;

    // A wider range than this would hide the good plans at the foot of a linear axis.
    private const double LargestLinearRatio = 5;

    private readonly PlanRanking[] rankings = [.. advice.Rankings.Where(ranking => ranking.Best is not null)];

    public IEnumerable<PageItem> Plots => ((PageItem?[])[
        advice.Problem.Scheme == RankableScheme.Progressive
            ? Plot(
                "Criterion against the timing of withdrawals",
                "Feasible plans with as many units and failures as the best one, thinned where they crowd.",
                "mean failure at which units are withdrawn",
                ranking => Peers(ranking).Select(plan => new Point(MeanWithdrawal(plan.Plan), plan.Value!.Value)),
                isCloud: true)
            : Plot(
                "Criterion against the first recorded failure",
                "The feasible plans with as many units and recorded failures as the best one.",
                "r",
                ranking => Lowest(Peers(ranking), plan => plan.First)),
        Plot(
            "Criterion against the recorded failures",
            "The best feasible plan for each number of recorded failures.",
            "recorded failures",
            ranking => Lowest(Ranked(ranking), plan => plan.Observed)),
        Plot(
            "Criterion against the number of units",
            "The best feasible plan for each n.",
            "n",
            ranking => Lowest(Ranked(ranking), plan => plan.Units)),
        advice.Problem.Cost is null ? null : Plot(
            "Criterion against cost", "The best that each outlay can buy, up to the best plan.", CostAxis, Frontier),
    ]).OfType<PageItem>();

    private static IEnumerable<Assessment> Ranked(PlanRanking ranking) =>
        ranking.Plans.TakeWhile(plan => plan.Value is not null);

    private static IEnumerable<Assessment> Peers(PlanRanking ranking) => Ranked(ranking)
        .Where(plan => (plan.Plan.Units, plan.Plan.Observed) == (ranking.Best!.Plan.Units, ranking.Best.Plan.Observed));

    private static double MeanWithdrawal(CandidatePlan plan) =>
        plan.Removals!.Select((count, i) => count * (i + 1.0)).Sum() / (plan.Units - plan.Observed);

    private static IEnumerable<Point> Lowest(IEnumerable<Assessment> bestFirst, Func<CandidatePlan, double> position) =>
        bestFirst.Select(plan => new Point(position(plan.Plan), plan.Value!.Value)).DistinctBy(point => point.X);

    private static IEnumerable<Point> Frontier(PlanRanking ranking)
    {
        double cheapest = double.PositiveInfinity;
        foreach (Assessment plan in Ranked(ranking).Where(plan => plan.Cost < cheapest))
        {
            yield return new(cheapest = plan.Cost!.Value, plan.Value!.Value);
        }
    }

    /// <summary>Keeps the lowest and highest point of each run of neighbours, and so the outline of a cloud.</summary>
    private static Point[] Thinned(Point[] points) => points.Length <= MostMarkers
        ? points
        : [.. points.Chunk(1 + (3 * points.Length / MostMarkers))
            .SelectMany(
                run => (Point[])[run.MinBy(point => point.Y), run[run.Length / 2], run.MaxBy(point => point.Y)])];

    /// <param name="pointsOf">The best plan comes first.</param>
    private PageItem.Plot? Plot(
        string title, string caption, string axis, Func<PlanRanking, IEnumerable<Point>> pointsOf, bool isCloud = false)
    {
        Point[][] series = [.. rankings.Select(ranking => pointsOf(ranking).ToArray())];
        if (series.All(points => points.Length < 2))
        {
            return null;
        }

        Panel[] panels = [.. rankings.Zip(series).Where(pair => pair.Second.Length > 0)
            .Select(
                pair => PanelOf(advice.Rankings.Count > 1 ? pair.First.Belief.Label : "", axis, pair.Second, isCloud))];
        return new(
            new Chart(title, panels) { Columns = panels.Length is 2 or 4 ? 2 : Math.Min(panels.Length, 3) }, caption);
    }

    private Panel PanelOf(string title, string axis, Point[] points, bool isCloud)
    {
        Point[] ordered = Thinned([.. points.OrderBy(point => point.X)]);
        List<Layer> layers = isCloud ? [] : [new Layer.Line(ordered) { Series = 0, Steps = axis == CostAxis }];
        if (isCloud || ordered.Length <= MostMarkersOnLine)
        {
            layers.Add(new Layer.Markers(ordered) { Series = 0, Size = ordered.Length > MostMarkersOnLine ? 1.5 : 3 });
        }

        if (axis == CostAxis && advice.Problem.Budget is double budget)
        {
            layers.Add(new Layer.Rule(Orientation.Vertical, budget) { Legend = "budget" });
        }

        layers.Add(new Layer.Markers([points[0]]) { Series = 1, Size = 6, Legend = "best plan" });
        bool isWide = points.Max(point => point.Y) > LargestLinearRatio * points[0].Y;
        return new(title, new(axis), new(advice.Problem.Criterion.Name) { Logarithmic = isWide }, layers);
    }
}
