using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// The root of the determinant of the expected information, for complete samples of equal size from the tested groups,
/// with every cause known. A failure gives the outer product of the gradient of its cause's ln h (Efron and Johnstone,
/// 1990), which is integrated over the unit's cumulative hazard.
/// </summary>
internal sealed class Jeffreys
{
    // The double-exponential rule H = exp(t − exp(−t)) for the weight exp(−H). It runs from H = 1e-13 to H = 27, and
    // gives the Weibull's information to nine digits.
    private const double Step = 0.2, FirstNode = -3.3;
    private const int Nodes = 34;

    // Where the formulas give no number for a larger share of the failures than this, the prior has no value.
    private const double MostLost = 1e-2;

    private static readonly (double Hazard, double Weight)[] Rule = [.. Enumerable.Range(0, Nodes).Select(node =>
    {
        double t = FirstNode + (node * Step), fall = Elementary.Exp(-t)[0], hazard = Elementary.Exp(t - fall)[0];
        return (hazard, Step * hazard * (1 + fall) * Elementary.Exp(-hazard)[0]);
    })];

    private readonly Model model;
    private readonly (Group Group, LawEvaluator Unit, Kernel[] Rates)[] groups;
    private readonly ScoreProducts products;
    private readonly Lanes[] units, scores, hazards = new Lanes[Nodes], times = new Lanes[Nodes];

    private Jeffreys(Model model)
    {
        this.model = model;
        groups = [.. model.TestedGroups.Select(group => (
            group, new LawEvaluator(group.Unit), group.Causes.DefaultIfEmpty(group.Unit).Select(RateOf).ToArray()))];
        int size = model.Parameters.Count;
        (products, units, scores) = (new(size), new Lanes[size], new Lanes[size]);
    }

    public static PriorTerm Of(Model model)
    {
        string? obstacle = model.HasMovingSupport ? "an end of its support moves with the parameters"
            : model.HasKinks ? "its formula changes at a time that moves with the parameters"
            : model.Laws.Any(law => law.VariesByRow) ? "each unit has a law of its own"
            : null;
        return obstacle is null
            ? new PowerFactors(model).Quicken(new("jeffreys", [.. model.Variables.Select(v => v.Index)], Open))
            : throw new DefinitionException(
                $"Jeffreys' prior is not available for {model.Name}, since {obstacle}. Write the prior with power(k).");

        LogFactor Open() => model.IsDiscrete ? OnIntegers(model) : new Jeffreys(model).At;
    }

    /// <summary>The information of a discrete law is a series, which has an expression.</summary>
    private static LogFactor OnIntegers(Model model)
    {
        int size = model.Parameters.Count;
        var information = new Kernel(model.Compiled.Get("information", () =>
        [
            .. from one in model.Variables
               from other in model.Variables.Take(one.Index + 1)
               select Sum.Of(model.Laws.Select(law => new Term(
                   -1, law.Expected(law.Plain, law.LogDensity.Derivative(one) * law.LogDensity.Derivative(other))))),
        ]));
        (var negated, var curvature) = (new LaneMatrix(size), new Curvature(size));
        return theta =>
        {
            information.Set(theta[..size]);
            information.Run();
            for (int i = 0, entry = 0; i < size; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    negated[i, j] = information[entry++];
                }
            }

            curvature.Factor(negated);
            return 0.5 * curvature.LogDeterminant();
        };
    }

    /// <summary>Its outputs are ln h and its gradient.</summary>
    private Kernel RateOf(Law law) => new(law.Compiled.Get("rate scores", () =>
    {
        Expr logRate = law.Extend(law.LogDensity - law.LogSurvival, law.Time, double.NegativeInfinity, double.NaN);
        return [logRate, .. model.Variables.Select(logRate.Derivative)];
    }));

    private Lanes At(ReadOnlySpan<Lanes> theta)
    {
        // Scores in the logarithms of the parameters cannot overflow when they are squared.
        theta = theta[..units.Length];
        Lanes logUnits = 0;
        for (int i = 0; i < units.Length; i++)
        {
            units[i] = model.Parameters[i].Bounds.IsPositive ? Lanes.Select(theta[i] > 0, theta[i], 1) : 1;
            logUnits += Elementary.Log(units[i]);
        }

        products.Clear();
        Lanes lost = 0;
        foreach ((Group group, LawEvaluator unit, Kernel[] rates) in groups)
        {
            unit.Set(theta);
            foreach (Kernel rate in rates)
            {
                rate.Set(theta);
            }

            Lanes from = 0;
            foreach (double change in group.Unit.Changes)
            {
                Lanes to = unit.CumulativeHazardAt(change);
                (lost, from) = (lost + AddStretch(unit, rates, from, to), to);
            }

            lost += AddStretch(unit, rates, from, unit.TotalHazard);
        }

        return Lanes.Select(lost < MostLost, (0.5 * products.LogDeterminant()) - logUnits, double.NaN);
    }

    /// <summary>Adds the failures between two cumulative hazards, and returns the share that gave no number.</summary>
    private Lanes AddStretch(LawEvaluator unit, Kernel[] rates, in Lanes from, in Lanes to)
    {
        Lanes share = -Elementary.ExpM1(from - to), mass = Elementary.Exp(-from) * share, lost = 0;
        Mask isEndless = to > double.MaxValue;
        for (int node = 0; node < Nodes; node++)
        {
            double hazard = Rule[node].Hazard;
            hazards[node] = from + (isEndless.All
                ? hazard
                : Lanes.Select(isEndless, hazard, -Elementary.Log1P(share * Elementary.ExpM1(-hazard))));
        }

        QuantileLadder.Climb(unit, hazards, times);
        for (int node = 0; node < Nodes; node++)
        {
            (Lanes time, Lanes total, double weight) = (times[node], 0, Rule[node].Weight);
            foreach (Kernel rate in rates)
            {
                rate.Set(Inputs.Time, time);
                rate.Run();
                total += rates.Length == 1 ? 1 : Elementary.Exp(rate[0]);
            }

            foreach (Kernel rate in rates)
            {
                lost += Add(
                    rate, weight * mass * (rates.Length == 1 ? 1 : Elementary.Exp(rate[0]) / total), weight * mass);
            }
        }

        return lost;
    }

    private Lanes Add(Kernel rate, in Lanes weight, in Lanes atStake)
    {
        Mask counts = weight > 0;
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = rate[1 + i] * units[i];
            counts &= Lanes.IsFinite(scores[i]);
        }

        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = Lanes.Select(counts, scores[i], 0);
        }

        products.Add(scores, Lanes.Select(counts, weight, 0));
        return Lanes.Select(counts | Lanes.Equal(weight, 0), 0, atStake);
    }
}
