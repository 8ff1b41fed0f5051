using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>Builds the moments and entropies that one target uses, and keeps what their evaluation needs.</summary>
/// <param name="logsOf">Chooses the forms of a law's logarithms.</param>
/// <param name="firstInput">The first that the target has no other use for.</param>
internal sealed class LawProperties(Model model, Func<Law, LawLogs> logsOf, int firstInput)
{
    public const int MostIntegrals = 8;

    // Of a law that can be negative. The binomial sum behind a higher moment would lose its digits.
    private const int MostWholePower = 12;

    private readonly List<LawIntegral> integrals = [];
    private readonly List<Expr> conditions = [];

    public IReadOnlyList<LawIntegral> Integrals => integrals;

    /// <summary>The closed forms and sums exist where all of these are positive.</summary>
    public IReadOnlyList<Expr> Conditions => conditions;

    /// <summary>What decides where the target exists. Empty if it uses nothing from here.</summary>
    public string Key =>
        string.Concat(conditions.Concat(integrals.Select(one => one.Total)).Select(part => $"|{part.Digest:x}"));

    public Expr Mean(Law law) =>
        law.IsDiscrete ? SumsOf(law).Moment(1)
        : ClosedMoments.Of(model, law) is { } closed ? Exp(closed.LogMomentOf(law, 1, conditions))
        : WholeMoment(law, 1);

    public Expr Moment(Call call, Law law, double power) =>
        power == 0 ? throw call.Error("in moment(k), k cannot be 0.")
        : law.IsDiscrete && (law.Time.Bounds.IsPositive || double.IsInteger(power)) ? SumsOf(law).Moment(power)
        : ClosedMoments.Of(model, law) is { } closed ? Exp(closed.LogMomentOf(law, power, conditions))
        : law.Time.Bounds.IsPositive ? PositiveMoment(law, power)
        : double.IsInteger(power) && power is > 0 and <= MostWholePower ? WholeMoment(law, (int)power)
        : throw call.Error(
            $"this lifetime can be negative, so in moment(k), k must be a whole number from 1 to {MostWholePower}.");

    public Expr Variance(Law law)
    {
        if (law.IsDiscrete)
        {
            return SumsOf(law).Central(2);
        }

        if (ClosedMoments.Of(model, law) is { } closed)
        {
            return closed.VarianceOf(law, conditions);
        }

        LawIntegral integral = Over(law, new() { Degree = 2 });
        return integral.Checked(integral.Unit * integral.Unit * Central(integral, 2));
    }

    public Expr Deviation(Law law) => Pow(Variance(law), 0.5);

    /// <summary>A central moment over that power of the standard deviation.</summary>
    public Expr Standardised(Law law, int power)
    {
        if (law.IsDiscrete)
        {
            return SumsOf(law).Standardised(power);
        }

        LawIntegral integral = Over(law, new() { Degree = power });
        return integral.Checked(Central(integral, power) * Pow(Central(integral, 2), -0.5 * power));
    }

    /// <summary>It is 0 from the end of the support on.</summary>
    public Expr MeanResidualLife(Law law, double time)
    {
        if (time <= law.Lower.Bounds.Lower)
        {
            return Mean(law) - time;
        }

        if (law.IsDiscrete)
        {
            return SumsOf(law).MeanResidualLife(time);
        }

        LawIntegral integral = Over(law, new() { Degree = 1, Beyond = time });
        Expr life = IfNegative(
            LawIntegral.FarHazard - integral.HazardBefore,
            -1 / logsOf(law).LogDensity.Derivative(law.Time).Substitute(law.Time, time),
            integral.Unit * integral.Around(time, 1) / integral.Total);
        return IfNegative(time - law.Upper, life, 0);
    }

    public Expr Entropy(Law law)
    {
        if (law.IsDiscrete)
        {
            return SumsOf(law).Entropy;
        }

        if (ClosedMoments.Of(model, law)?.EntropyOf(law) is { } closed)
        {
            return closed;
        }

        LawIntegral integral = Over(law, new());
        return integral.Checked(-integral.OfLogDensity() / integral.Total);
    }

    public Expr Renyi(Call call, Law law, double order) =>
        order == 1 ? Entropy(law) : LogIntegralOfPower(call, law, order) / (1 - order);

    public Expr Tsallis(Call call, Law law, double order) =>
        order == 1 ? Entropy(law) : Of(Op.ExpM1, LogIntegralOfPower(call, law, order)) / (1 - order);

    /// <summary>In the integral's unit.</summary>
    private static Expr Central(LawIntegral integral, int power) =>
        Shifted(integral, -integral.Around(integral.Centre, 1), power);

    /// <summary>E[(z + shift)^power], where z is the distance from the centre in units.</summary>
    private static Expr Shifted(LawIntegral integral, Expr shift, int power)
    {
        List<Term> terms = [new(1, Product.Of([new(shift, power)]))];
        double ways = power;
        for (int j = 1; j <= power; ways *= (power - j) / (j + 1.0), j++)
        {
            terms.Add(new(ways, Product.Of([new(integral.Around(integral.Centre, j), 1), new(shift, power - j)])));
        }

        return Sum.Of(terms);
    }

    private DiscreteProperties SumsOf(Law law) => new(law, logsOf(law), conditions);

    private Expr WholeMoment(Law law, int power)
    {
        LawIntegral integral = Over(law, new() { Degree = power });
        return integral.Checked(Pow(integral.Unit, power) * Shifted(integral, integral.Centre / integral.Unit, power));
    }

    private Expr PositiveMoment(Law law, double power)
    {
        LawIntegral integral = Over(law, new() { TimePower = power });
        return Of(Op.Exp, power * Log(integral.Centre)) * integral.Total;
    }

    private Expr LogIntegralOfPower(Call call, Law law, double order)
    {
        if (!(order > 0))
        {
            throw call.Error($"in {call.Name}(a), a must be above 0.");
        }

        if (law.IsDiscrete)
        {
            return SumsOf(law).LogSumOfPower(order);
        }

        LawIntegral integral = Over(law, new() { DensityPower = order });
        return Of(Op.Log, integral.Total) + ((1 - order) * integral.LogSpan);
    }

    private LawIntegral Over(Law law, Weighting weighting)
    {
        if (integrals.Find(known => known.Law == law && known.Weighting == weighting) is { } same)
        {
            return same;
        }

        integrals.Add(integrals.Count < MostIntegrals
            ? new(
                law,
                logsOf(law).LogDensity,
                weighting,
                firstInput + (integrals.Count * LawIntegral.InputCount),
                integrals.Sum(known => known.Pieces.Count))
            : throw new DefinitionException($"a target may use at most {MostIntegrals} moments and entropies."));
        return integrals[^1];
    }
}
