using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Models;

/// <summary>Finds out, before any work starts, whether a law's formulas describe a continuous distribution.</summary>
internal sealed class LawCheck
{
    private const double Agreement = CdfCurve.Agreement;
    private const int Trials = 60;

    private static readonly double[] Probabilities = [CdfCurve.LeastShare, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 0.999];

    // Close together at ordinary scales, and out to the ends of the floating-point range.
    private static readonly Lanes[] Coordinates =
        [.. Enumerable.Range(-128, 256).Select(i => Math.Sinh((i + 0.5) * 0.0565))
            .Chunk(Lanes.Count).Select(chunk => Lanes.From(lane => chunk[lane]))];

    private readonly Law law;
    private readonly Dictionary<string, double> scope;
    private readonly IReadOnlyList<double> theta;
    private readonly LawEvaluator evaluator;

    private LawCheck(Law law, IReadOnlyList<double> theta, LawEvaluator evaluator)
    {
        (this.law, this.theta, this.evaluator) = (law, theta, evaluator);
        scope = law.Bindings.OrderBy(argument => argument.Value is Constant)
            .ToDictionary(argument => argument.Key, argument => ValueOf(argument.Value, theta));
    }

    private string FormulaKey => law.Family.FormulaKey;

    private double CuredShare => Math.Exp(-evaluator.TotalHazard[0]);

    public static void OfNames(Model model)
    {
        Law? timeless = model.FamilyLaws.FirstOrDefault(law => !law.LogSurvival.DependsOn(law.Time)
            || (law.Family is { Form: FamilyForm.Quantile, IsDiscrete: false } && !law.Given.DependsOn(law.Hazard)));
        Law[] seen = [.. model.Laws.Select((law, i) => law.OfRows(new(i, SampleShape.Exact)))];
        Variable? idle = model.Variables.FirstOrDefault(theta => !seen.Any(law => law.LogSurvival.DependsOn(theta)));
        if (timeless is not null || idle is not null)
        {
            string name = timeless is null ? $"the parameter '{model.Parameters[idle!.Index].Name}'"
                : timeless.Family.Form == FamilyForm.Quantile ? "p, the probability"
                : "x, the time";
            throw new DefinitionException($"the formula does not depend on {name}.")
            {
                Key = (timeless ?? model.Laws[0]).Family.FormulaKey,
                Subject = timeless?.Family ?? (object)model.Parameters[idle!.Index],
            };
        }
    }

    public static void At(Model model, IReadOnlyList<double> theta, LawForms forms)
    {
        if (FindFault(model, theta, forms) is { } fault)
        {
            throw fault;
        }
    }

    public static void Anywhere(Model model)
    {
        DefinitionException? first = null;
        for (int trial = 0; trial < Trials; trial++)
        {
            double[] theta = [.. model.Parameters.Select((parameter, i) => TrialValue(parameter, i, trial))];
            if (FindFault(model, theta, LawForms.Plain) is not { } fault)
            {
                return;
            }

            first ??= fault;
        }

        throw first!;
    }

    private static DefinitionException? FindFault(Model model, IReadOnlyList<double> theta, LawForms forms) =>
        model.FamilyLaws.SelectMany(WithTypedBaselines)
            .Select(law => law.WithEvaluator(theta, forms, values => new LawCheck(law, theta, values).FindFault()))
            .FirstOrDefault(fault => fault is not null);

    /// <summary>The innermost first, since a fault there spoils the others.</summary>
    private static IEnumerable<Law> WithTypedBaselines(Law law) =>
        law.Baseline is { } baseline && !FamilyCatalog.WithDiscrete.Contains(baseline.Family)
            ? WithTypedBaselines(baseline).Append(law)
            : [law];

    private static double ValueOf(Expr argument, IReadOnlyList<double> theta)
    {
        if (argument is Variable parameter)
        {
            return theta[parameter.Index];
        }

        var kernel = new Kernel(argument);
        kernel.Set(Lanes.Broadcast(theta));
        kernel.Run();
        return kernel[0][0];
    }

    /// <summary>Round values first, since the first fault is the one shown; then evenly scattered ones.</summary>
    private static double TrialValue(Parameter parameter, int index, int trial)
    {
        double spread = Scattering.InCube(trial, index);
        double value = trial switch
        {
            0 => 1.5 + (0.5 * index),
            1 => 0.7 - (0.1 * index),
            _ => parameter.Domain == Domain.Real ? 3 * spread * Math.Abs(spread) : Math.Exp(1.5 * spread),
        };
        return parameter.Domain == Domain.Unit ? value / (1 + value)
            : parameter.ClosedRange is { } range ? new Coordinate(range).InsideOr(value, 2 * spread)[0]
            : value;
    }

    private DefinitionException? FindFault()
    {
        if (law.Family.Parameters.FirstOrDefault(parameter => !parameter.Allows(scope[parameter.Name])) is { } outside
            && law.Bindings[outside.Name] != law.Arguments[outside.Name])
        {
            return new($"{outside.Name} must be {outside.Range}, but is {scope[outside.Name]:G6} in '{law.Name}'.");
        }

        if (law.IsDiscrete)
        {
            return FindDiscreteFault();
        }

        if (law.Family.HasNumericTails && GivenCheck.FindFault(law, theta, evaluator, Coordinates) is { } misprint)
        {
            return Fault(FormulaKey, misprint);
        }

        if (!(evaluator.Lower[0] < evaluator.Upper[0]))
        {
            return Fault(
                "support", $"the support runs from {evaluator.Lower[0]:G6} to {evaluator.Upper[0]:G6}, so it is empty");
        }

        var curve = new CdfCurve(Curve());
        if (curve.ShapeFault() is { } cause)
        {
            return NoDistribution(cause);
        }

        DefinitionException? fault = curve.EndFault(hasCure: CuredShare != 0) is { } end
            ? NoDistribution(end)
            : Probabilities.Select(p => FaultAt(p * (1 - CuredShare))).FirstOrDefault(fault => fault is not null);
        return fault is not null && curve.RangeFault(evaluator.Lower[0], evaluator.Upper[0]) is { } range
            ? Fault(FormulaKey, range)
            : fault;
    }

    private DefinitionException? FindDiscreteFault()
    {
        // Tails that are computed from a pdf add up to 1 whatever the pdf does, so it is checked as it stands.
        if (law.Family.HasNumericTails && DiscreteLogs.CurveOf(law).Curve is var curve
            && curve.WithEvaluator(
                theta, LawForms.Plain, own => new LawCheck(curve, theta, own).FindFault()) is { } fault)
        {
            return new(fault.Message) { Key = fault.Key, Subject = law.Family };
        }

        return DiscreteCheck.FindFault(law, theta) is { } cause ? Fault(FormulaKey, cause) : null;
    }

    private DefinitionException NoDistribution(string cause) =>
        Fault(FormulaKey, $"this is no distribution: the cdf {cause}");

    /// <summary>
    /// The cdf over the support. Where the compiled form has no value, the formula as typed tells why.
    /// </summary>
    private List<(double X, double Cdf)> Curve()
    {
        var curve = new List<(double, double)>(Coordinates.Length * Lanes.Count);
        Formula? typed = null;
        (double lower, double upper) = (evaluator.Lower[0], evaluator.Upper[0]);
        foreach (Lanes coordinates in Coordinates)
        {
            Lanes x = evaluator.TimeAtCoordinate(coordinates, out _);
            Lanes cdf = -Elementary.ExpM1(-evaluator.CumulativeHazardAt(x));
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (x[lane] > lower && x[lane] < upper)
                {
                    curve.Add(double.IsNaN(cdf[lane]) && !law.Family.HasNumericTails && law.Reader.IsPlain
                        ? (x[lane], TypedCdf(typed ??= Formula.Parse(law.Family.Formula), x[lane]))
                        : (x[lane], cdf[lane]));
                }
            }
        }

        return curve;
    }

    private double TypedCdf(Formula formula, double x) => law.Family.Form switch
    {
        FamilyForm.Cdf => ValueAt(formula, x),
        FamilyForm.Survival => 1 - ValueAt(formula, x),
        _ => 1 - Math.Exp(-ValueAt(formula, x)),
    };

    private DefinitionException? FaultAt(double p)
    {
        double x = evaluator.TimeAt(-Math.Log(1 - p))[0];
        double density = Math.Exp(evaluator.LogDensityAt(x, out Lanes cumulativeHazard)[0]);
        double cdf = 1 - Math.Exp(-cumulativeHazard[0]);
        if (!(Math.Abs(cdf - p) < Agreement))
        {
            return law.Family.Quantile is null
                ? Fault(FormulaKey, $"no time has a cdf of {p}: the cdf jumps, or the times are beyond floating point")
                : Fault("quantile",
                    $"the quantile does not invert the cdf: at p = {p} it gives {x:G6}, where the cdf is {cdf:G6}");
        }

        if (!(density is > 0 and <= double.MaxValue))
        {
            return Fault(FormulaKey, $"the cdf has no positive, finite density at x = {x:G6}");
        }

        return law.Family.Pdf is { } pdf && ValueOf(law.Reader.Read("pdf", pdf, ("x", x)), theta) is var given
            && !(Math.Abs(given - density) <= Agreement * density)
            ? Fault("pdf",
                $"the pdf is not the derivative of the cdf: at x = {x:G6} it is {given:G6}, "
                    + $"the derivative {density:G6}")
            : null;
    }

    private double ValueAt(Formula formula, double x) =>
        formula.Evaluate(new Dictionary<string, double>(scope) { ["x"] = x });

    private DefinitionException Fault(string key, string cause)
    {
        string values = string.Join(", ", scope.Select(pair => $"{pair.Key} = {pair.Value:G6}"));
        return new($"with {values}, {cause}{(cause.EndsWith('?') ? "" : ".")}") { Key = key, Subject = law.Family };
    }
}
