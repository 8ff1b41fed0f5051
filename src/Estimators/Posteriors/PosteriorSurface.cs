using System.Runtime.CompilerServices;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>The logarithm of likelihood times prior, on the coordinates.</summary>
internal sealed class PosteriorSurface : IDataSurface
{
    private const int LowerInput = Inputs.FirstSpare, UpperInput = LowerInput + Model.MaxParameters;

    private readonly Kernel priorValue, priorJet;
    private readonly Partials partials;
    private readonly (LogFactor? Value, TermSlopes? Slopes) scatteredTerms, bulkTerms;
    private readonly Sweep?[] priorSweeps = new Sweep?[Model.MaxParameters];

    /// <param name="withJacobian">Whether it is the density of the coordinates, and not that of θ.</param>
    public PosteriorSurface(Likelihood likelihood, Prior prior, bool withJacobian = true)
    {
        IReadOnlyList<Bounds> ranges = prior.Ranges;
        Space = new ParameterSpace(likelihood.Model, ranges);
        Likelihood = likelihood;
        DataPart = new(Likelihood, Space);
        partials = Partials.Of(Space.Dimension);
        if (prior.Terms is not [])
        {
            scatteredTerms = (prior.OpenTerms(), new(prior, Space));
            bulkTerms = (prior.OpenTerms(forBulk: true), new(prior, Space, forBulk: true));
        }

        Variable[] point = [.. ranges.Select((_, i) => new Variable(i, Bounds.Real))];
        (Expr Value, Expr LogSlope)[] maps = [.. ranges.Select((range, i) => Space.Coordinates[i].Express(
            point[i],
            Space.IsBoundBySample(i, isLower: true) ? new Variable(LowerInput + i, range) : range.Lower,
            Space.IsBoundBySample(i, isLower: false) ? new Variable(UpperInput + i, range) : range.Upper))];
        Expr[] theta = [.. maps.Select(map => map.Value)];
        Expr total = prior.LogDensity(theta)
            + (withJacobian ? Sum.Of(maps.Select(map => new Term(1, map.LogSlope))) : 0);
        priorValue = new Kernel([total, .. theta]);
        priorJet = new Kernel(partials.UpTo(2, total, (value, i) => value.Derivative(point[i])));
    }

    public ParameterSpace Space { get; }

    public Likelihood Likelihood { get; }

    /// <summary>The likelihood on the coordinates.</summary>
    public ObjectiveSurface DataPart { get; }

    /// <summary>At the point last evaluated.</summary>
    public Lanes[] Theta => DataPart.Theta;

    public bool IsSumOverRows => Likelihood.IsSumOverRows;

    public Mask CanHaveMaximum => !Space.IsEmpty;

    /// <summary>Whether the points to come lie where the posterior has its mass, and are many.</summary>
    public bool IsInBulk { get; set; }

    private (LogFactor? Value, TermSlopes? Slopes) Terms => IsInBulk ? bulkTerms : scatteredTerms;

    public void Load(Data samples)
    {
        DataPart.Load(samples);
        for (int i = 0; i < Space.Dimension; i++)
        {
            foreach (Kernel kernel in (ReadOnlySpan<Kernel>)[priorValue, priorJet])
            {
                kernel.Set(LowerInput + i, Space.Coordinates[i].Lower);
                kernel.Set(UpperInput + i, Space.Coordinates[i].Upper);
            }
        }
    }

    public Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted) => At(point, wanted, null);

    /// <param name="tabulated">A quicker form of the same likelihood, if there is one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted, TabulatedLikelihood? tabulated)
    {
        priorValue.Set(point);
        priorValue.Run();
        Lanes[] theta = Theta;
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = priorValue[1 + i];
        }

        Lanes likelihood = tabulated is null ? Likelihood.At(theta, wanted) : tabulated.At(point, theta, wanted);
        return Finite(priorValue[0] + (Terms.Value is { } terms ? likelihood + terms(theta) : likelihood));
    }

    /// <summary>Replaces positions on one coordinate by the heights there, and gives that parameter's values.</summary>
    public void Along(ReadOnlySpan<Lanes> point, int axis, Span<Lanes> line, Span<Lanes> values, in Mask wanted)
    {
        Sweep prior = priorSweeps[axis] ??= new(priorValue, axis, 0, 1 + axis);
        priorValue.Set(point);
        prior.Run(line);
        prior[1].CopyTo(values);
        for (int i = 0; i < Theta.Length; i++)
        {
            Theta[i] = priorValue[1 + i];
        }

        Span<Lanes> priors = prior[0], likelihoods = Likelihood.Along(Theta, axis, values, wanted);
        for (int i = 0; i < line.Length; i++)
        {
            if (Terms.Value is { } terms)
            {
                Theta[axis] = values[i];
                priors[i] += terms(Theta);
            }

            line[i] = Finite(priors[i] + likelihoods[i]);
        }
    }

    public void Expand(Jet jet, in Mask wanted)
    {
        DataPart.Expand(jet, wanted);
        priorJet.Set(jet.Point);
        priorJet.Run();
        jet.Value += priorJet[0];
        for (int i = 0; i < Space.Dimension; i++)
        {
            jet.Gradient[i] += priorJet[1 + i];
            for (int j = 0; j < Space.Dimension; j++)
            {
                jet.Hessian[i, j] += priorJet[partials.Index(i, j)];
            }
        }

        Terms.Slopes?.AddTo(jet, wanted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Finite(Lanes height) =>
        Lanes.Select(height < double.PositiveInfinity, height, double.NegativeInfinity);
}
