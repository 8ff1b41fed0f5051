using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// One law's part of a <see cref="MomentMatch"/>. Its moments come from closed forms, else from the
/// <see cref="HazardRule"/>, and where that cannot be trusted from the rule of the targets. A discrete law's come
/// from the targets' sums, and only rough ones from that first rule.
/// </summary>
internal sealed class MomentGaps
{
    private const int FirstStatistic = Inputs.FirstSpare + LawIntegral.InputCount;

    // Makes the sum about as curved as the log-likelihood of an ordinary sample.
    private const double Scale = 10;

    // In spreads from the sample's mean. The parts of a discrete mixture are sought this far.
    private const double Reach = 12;

    private readonly Model model;
    private readonly Law law;
    private readonly IMomentKind kind;
    private readonly int count;
    private readonly string key;
    private readonly ClosedMoments? closed;
    private readonly Variable[] statistics;
    private readonly Lanes[] values, masked;
    private readonly int[] halvings;
    private readonly MomentAccuracy accuracy;
    private readonly Lazy<(LawIntegral Integral, IntegralRule Rule, Data Nodes)> adaptive;

    // For the value alone, and with its derivatives.
    private readonly Kernel?[,] quick;
    private readonly Kernel?[] careful = new Kernel?[2];

    public MomentGaps(Model model, int position, IMomentKind kind, int count, MomentAccuracy accuracy)
    {
        (this.model, law, this.kind, this.count) = (model, model.Laws[position], kind, count);
        (this.accuracy, key) = (accuracy, $"{kind.GetType().Name} {position}");
        (int power, int cdfPower) = kind.Degree(count);
        closed = cdfPower == 0 ? ClosedMoments.Of(model, law) : null;
        halvings = closed is null && (!HazardRule.Suits(law) || (law.IsDiscrete && !IsRough)) ? []
            : closed is null && !IsRough ? HazardRule.HalvingsFor(law)
            : [0];
        quick = new Kernel?[halvings.Length, 2];
        statistics = [.. Enumerable.Range(0, Math.Max(count, 2))
            .Select(i => new Variable(
                FirstStatistic + i, i == 1 || (i == 0 && HasPositiveMean) ? Bounds.Positive : Bounds.Real))];
        (values, masked) = (new Lanes[statistics.Length], new Lanes[model.Parameters.Count]);
        adaptive = new(() =>
        {
            var integral = new LawIntegral(
                law, law.Safe.LogDensity, new() { Degree = power, CdfDegree = cdfPower }, Inputs.FirstSpare, 0);
            return (integral, new(integral, model, key), new(integral.Pieces.Count));
        });
    }

    /// <summary>Where all the sample's values are one that only a law without any spread could match.</summary>
    public Mask LacksSpread => Lanes.Equal(values[1], 0);

    private bool IsRough => accuracy != MomentAccuracy.Full;

    private bool HasPositiveMean => law.IsDiscrete || law.Time.Bounds.IsPositive;

    /// <summary>Where means are measured from.</summary>
    public static double OriginOf(Law law) => law.Values?.First ?? 0;

    /// <param name="failures">Their scores are the sample's statistics.</param>
    public void Load(SampleTable failures)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = failures.Rows > 0 ? failures.Covariate(i)[0] : double.NaN;
        }
    }

    /// <param name="outputs">The value, and perhaps two orders of derivatives.</param>
    public void AddTo(Span<Lanes> outputs, ReadOnlySpan<Lanes> theta, in Mask wanted)
    {
        int slot = outputs.Length == 1 ? 0 : 1;
        Mask open = wanted;
        for (int i = 0; i < halvings.Length && open.Any; i++)
        {
            if (quick[i, slot] is not { } kernel)
            {
                quick[i, slot] = kernel = Compile("quick", 2 * slot, Quick);
                kernel.Load(HazardRule.CreateNodes(halvings[i]));
            }

            Run(kernel, theta);
            Mask holds = IsRough ? open : open & !Lanes.IsNaN(kernel[0]);
            Add(kernel, outputs, holds);
            open &= !holds;
        }

        if (open.Any)
        {
            // A lane without a θ places no panels, and ends its sums at once.
            Lanes.KeepOnly(open, theta, masked);
            Kernel kernel = careful[slot] ??= Compile("careful", 2 * slot, law.IsDiscrete ? Summed : Careful);
            Mask diverges = Mask.None;
            if (!law.IsDiscrete)
            {
                diverges = adaptive.Value.Rule.Place(masked, kernel, adaptive.Value.Nodes);
                kernel.Load(adaptive.Value.Nodes);
            }

            Run(kernel, masked);
            Add(kernel, outputs, open);
            outputs[0] = Lanes.Select(open & diverges, double.NegativeInfinity, outputs[0]);
        }
    }

    private static void Add(Kernel kernel, Span<Lanes> outputs, in Mask lanes)
    {
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] += Lanes.Select(lanes, kernel[i], 0);
        }
    }

    /// <summary>Grows like a logarithm, as a shape may over many orders of magnitude.</summary>
    private static Expr Asinh(Expr shape) => Of(Op.Log, shape + Pow(1 + (shape * shape), 0.5));

    private void Run(Kernel kernel, ReadOnlySpan<Lanes> theta)
    {
        for (int i = 0; i < values.Length; i++)
        {
            kernel.Set(statistics[i].Index, values[i]);
        }

        kernel.Set(theta);
        kernel.Run();
    }

    private Kernel Compile(string name, int order, Func<Equations> express)
    {
        return new(model.Compiled.Get($"{key} {name} {accuracy} {order}", Outputs, fusesSums: true));

        IEnumerable<Expr> Outputs()
        {
            Differentiator[] by = Expansion.SecondOrderInLogs.Differentiators(model);
            (Expr[] gaps, Func<Expr, Expr> guard) = express();
            Expr height = Total(gap => gap * gap);
            var partials = Partials.Of(by.Length);
            List<Expr> outputs = partials.UpTo(order, height, (value, i) => by[i].Of(value));
            for (int i = 0; i < by.Length && order > 0 && accuracy == MomentAccuracy.NearRoot; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    outputs[partials.Index(i, j)] = Total(gap => 2 * by[i].Of(gap) * by[j].Of(gap));
                }
            }

            return outputs.Skip(1).Prepend(guard(height));

            Expr Total(Func<Expr, Expr> term) => -Scale * Sum.Of(gaps.Select(gap => new Term(1, term(gap))));
        }
    }

    private Equations Quick()
    {
        (Expr mean, Expr spread) = (statistics[0], statistics[1]);
        if (closed is not null)
        {
            List<Expr> conditions = [];
            Expr[] exact = Gaps(
                (power, _) => Of(Op.Exp, closed.LogMomentOf(law, power, conditions) - (power * Log(spread))),
                0,
                spread);
            return new(exact, height => conditions.Distinct().Aggregate(
                height, (value, condition) => IfNegative(-condition, value, double.NegativeInfinity)));
        }

        var rule = new HazardRule(law, mean, kind.DeviationsPerSpread * spread, spread);
        (int degree, int cdfDegree) = kind.Degree(count);
        return IsRough
            ? new(Gaps(rule.Roughly(degree), mean, spread), height => height)
            : new(Gaps(rule.Expect, mean, spread), height => rule.Checked(height, degree, cdfDegree));
    }

    private Equations Careful()
    {
        LawIntegral integral = adaptive.Value.Integral;
        return new(
            Gaps(
                (power, cdfPower) => integral.Around(integral.Centre, power, cdfPower), integral.Centre, integral.Unit),
            integral.Checked);
    }

    /// <summary>An infinite sum leaves no finite height, so it needs no guard.</summary>
    private Equations Summed()
    {
        (Expr mean, Expr spread) = (statistics[0], statistics[1]);
        Expr centre = OriginOf(law) + mean;
        var sums = new DiscreteProperties(law, law.Safe, conditions: []);
        return new(Gaps((power, _) => sums.Near(centre, power, centre + (Reach * spread)), mean, 1), height => height);
    }

    private Expr[] Gaps(Expectation expect, Expr centre, Expr unit)
    {
        return [.. Enumerable.Range(0, count).Select(i => Gap(i, kind.OfLaw(expect, i)))];

        Expr Gap(int i, Expr own) => i switch
        {
            0 when HasPositiveMean =>
                Of(Op.Log, (centre + (unit * own)) / statistics[0]) * (statistics[0] / statistics[1]),
            0 => (centre + (unit * own) - statistics[0]) / statistics[1],
            1 => Of(Op.Log, own * (unit / statistics[1])),
            _ => Asinh(own) - Asinh(statistics[i]),
        };
    }

    /// <param name="Guard">Takes the value away where the gaps do not hold.</param>
    private sealed record Equations(Expr[] Gaps, Func<Expr, Expr> Guard);
}
