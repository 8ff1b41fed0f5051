using System.Runtime.CompilerServices;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Models;

/// <summary>The logarithm of likelihood times prior, on the coordinates.</summary>
internal sealed class PosteriorSurface : ISurface
{
    private const int LowerInput = Family.FirstSpareInput, UpperInput = LowerInput + Family.MaxParameters;

    private readonly Kernel priorValue, priorJet;
    private readonly Sweep?[] priorSweeps = new Sweep?[Family.MaxParameters];

    /// <param name="withJacobian">Whether it is the density of the coordinates, and not that of θ.</param>
    public PosteriorSurface(Family family, Prior prior, SampleShape shape, bool withJacobian = true)
    {
        Space = new ParameterSpace(family, prior.Marginals.Select(marginal => marginal.Support));
        Data = new LikelihoodSurface(new Likelihood(family, shape), Space);
        Variable[] point = [.. prior.Marginals.Select((_, i) => new Variable(i, Bounds.Real))];
        (Expr Value, Expr LogSlope)[] maps = [.. prior.Marginals.Select((marginal, i) => Space.Coordinates[i].Express(
            point[i],
            Space.IsBoundBySample(i, isLower: true) ? new Variable(LowerInput + i, marginal.Support) : marginal.Lower,
            Space.IsBoundBySample(i, isLower: false) ? new Variable(UpperInput + i, marginal.Support) : marginal.Upper))];
        Expr total = Sum.Of(
            maps.Select((map, i) => new Term(1, prior.Marginals[i].LogKernel(map.Value) + (withJacobian ? map.LogSlope : 0))));
        priorValue = new Kernel([total, .. maps.Select(map => map.Value)]);
        priorJet =
            new Kernel([total, .. point.Select(total.Derivative), .. point.Select(u => total.Derivative(u).Derivative(u))]);
    }

    public ParameterSpace Space { get; }

    public LikelihoodSurface Data { get; }

    /// <summary>At the point last evaluated.</summary>
    public Lanes[] Theta => Data.Theta;

    public void Load(SampleLanes samples)
    {
        Data.Load(samples);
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

        Lanes likelihood = tabulated is null ? Data.Likelihood.At(theta, wanted) : tabulated.At(point, theta, wanted);
        return Finite(priorValue[0] + likelihood);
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

        Span<Lanes> priors = prior[0], likelihoods = Data.Likelihood.Along(Theta, axis, values, wanted);
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = Finite(priors[i] + likelihoods[i]);
        }
    }

    public void Expand(Jet jet, in Mask wanted)
    {
        Data.Expand(jet, wanted);
        priorJet.Set(jet.Point);
        priorJet.Run();
        jet.Value += priorJet[0];
        for (int i = 0; i < Space.Dimension; i++)
        {
            jet.Gradient[i] += priorJet[1 + i];
            jet.Hessian[i, i] += priorJet[1 + Space.Dimension + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Finite(Lanes height) => Lanes.Select(height < double.PositiveInfinity, height, double.NegativeInfinity);
}
