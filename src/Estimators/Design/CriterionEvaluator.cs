using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// Works out the criterion of plans under one belief, with one θ per lane. Plans of equal n should come together.
/// </summary>
internal sealed class CriterionEvaluator
{
    // Shares of the prior. Beyond the first the user is told; beyond the second the answer would be a guess.
    private const double NotableExtrapolation = 1e-3, MostExtrapolation = 0.05;

    // The trapezoid rule's error grows exponentially with the step. Past this factor only about two digits are sure.
    private const double NotableCoarsening = 2.4;

    // In a prior's far tails rounding alone can make the information singular.
    // More weight than this is the model's fault.
    private const double MostSingularWeight = 1e-3;

    private readonly DesignProblem problem;
    private readonly Belief belief;
    private readonly HazardGrid hazards;
    private readonly ThetaGrid grid;
    private readonly ExpectedInformation[] blocks;
    private readonly Covariance covariance;
    private readonly Lanes[] weights, values;
    private readonly bool mayBeIrregular;
    private int tabulatedUnits;

    public CriterionEvaluator(DesignProblem problem, Belief belief, ThetaGrid wholeGrid)
    {
        (this.problem, this.belief, hazards) = (problem, belief, new(problem.MostUnits));
        var scores = new Scores(Model);
        ScoreProfile[] profiles = Profiles(scores, wholeGrid);
        HashSet<string> lost =
            [.. wholeGrid.Points.Where((_, i) => !profiles[i / Lanes.Count].IsComputable[i % Lanes.Count]).Select(Key)];
        grid = lost.Count == 0 ? wholeGrid : wholeGrid.Within(point => !lost.Contains(Key(point)));
        CheckCoverage(isCut: lost.Count > 0);

        mayBeIrregular = Model.HasMovingSupport
            || (belief.Theta is { } theta
                && Model.Parameters.Zip(theta).Any(p => p.First.IsOnEnd(p.Second)));
        blocks = [.. (grid == wholeGrid ? profiles : Profiles(scores, grid))
            .Select(p => new ExpectedInformation(p, mayBeIrregular))];
        weights = [.. blocks.Select((_, block) =>
            Lanes.From(lane => grid.Weights.ElementAtOrDefault((block * Lanes.Count) + lane)))];
        values = new Lanes[blocks.Length];
        covariance = new(Model.Parameters.Count, problem.IsBayesian ? belief.Moments!.Precision : null);

        static string Key(double[] point) => string.Join(' ', point);
    }

    /// <summary>Set if the average over the prior is less accurate than usual.</summary>
    public string? Caution { get; private set; }

    private Model Model => problem.Model;

    public (double? Value, Flaw? Flaw) Evaluate(int units, RankMixture mixture)
    {
        Tabulate(units);
        Lanes singularWeight = 0;
        for (int block = 0; block < blocks.Length; block++)
        {
            if (!blocks[block].IsRegular(mixture))
            {
                return (null, Flaw.Irregular);
            }

            blocks[block].Of(mixture, covariance.Matrix);
            singularWeight += Lanes.Select(covariance.Invert(), weights[block], 0);
            values[block] = Lanes.Select(
                weights[block] > 0, problem.Criterion.Of(covariance, blocks[block].Profile), 0);
        }

        double value = grid.Average(Lanes.Doubles(values), out var cause);
        return Lanes.Doubles(ref singularWeight).ToArray().Sum() > MostSingularWeight ? (null, Flaw.Singular)
            : double.IsNormal(value) && value > 0 ? (Rounded(value), null)
            : double.IsPositiveInfinity(value) && cause.Side != 0
                ? (null, Flaw.Divergent(Model, belief.Prior!, cause.Parameter, cause.Side))
            : (null, Flaw.Overflow);
    }

    /// <summary>To the accuracy of the integrals, so that plans which are equally good tie.</summary>
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The last block is filled up with copies of the last point.</summary>
    private ScoreProfile[] Profiles(Scores scores, ThetaGrid over) =>
    [
        .. from points in over.Points.Chunk(Lanes.Count)
           let theta = Model.Parameters.Select(
               (_, i) => Lanes.From(lane => points[Math.Min(lane, points.Length - 1)][i]))
           select new ScoreProfile(scores, hazards, [.. theta]),
    ];

    private void CheckCoverage(bool isCut)
    {
        if (grid.Weights.Sum() < 1 - ThetaGrid.MostWeightLost || (isCut && grid.OutsideShare > MostExtrapolation))
        {
            throw new DefinitionException($"the information of {Model.Name} cannot be computed under '{belief.Label}': "
                + "the lifetimes crowd so closely to an end of the support, or spread so far, "
                + "that its formula runs out of digits.");
        }

        if (grid.OutsideShare > MostExtrapolation)
        {
            throw new DefinitionException(
                $"the prior '{belief.Label}' spreads over too many orders of magnitude to average over. "
                + "Use a more informative prior, or 'at: prior-mean'.");
        }

        Caution = grid.OutsideShare > NotableExtrapolation || (isCut && grid.OutsideShare > ThetaGrid.MostWeightLost)
                ? $"The criterion is extrapolated over the outer {100 * grid.OutsideShare:G2}% of the prior, "
                    + "so trust about two digits."
            : grid.Coarsening > NotableCoarsening
                ? "This prior is wide for a grid in so many parameters, so trust about two digits."
            : null;
    }

    private void Tabulate(int units)
    {
        if (units != tabulatedUnits)
        {
            var ranks = ExpectedInformation.Ranks(hazards, tabulatedUnits = units, mayBeIrregular);
            Array.ForEach(blocks, block => block.Tabulate(ranks));
        }
    }
}
