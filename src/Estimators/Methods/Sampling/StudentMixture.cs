using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// A mixture of multivariate t laws in each lane, fitted to weighted draws from itself as in population Monte Carlo
/// (Cappé, Douc, Guillin, Marin and Robert, 2008). Lanes that are not mixed have the first component alone.
/// </summary>
internal sealed class StudentMixture(int dimension, int size)
{
    // This much is always spread evenly, so that the tails get more draws than their mass would give them.
    private const double EvenShare = 0.3;

    private readonly Lanes[] shares = new Lanes[size], factors = new Lanes[size], parts = new Lanes[size];
    private readonly Lanes[] candidate = new Lanes[dimension];
    private Lanes density, mass, massSquares;
    private int used;

    public StudentComponent[] Components { get; } =
        [.. Enumerable.Range(0, size).Select(_ => new StudentComponent(dimension))];

    public Mask IsMixed { get; private set; }

    /// <summary>Call when the components are in place.</summary>
    public void Begin(in Mask mixed)
    {
        (IsMixed, used) = (mixed, mixed.Any ? size : 1);
        Array.Fill(shares, Lanes.Select(mixed, (1 - EvenShare) / (size - 1), 0));
        shares[0] = Lanes.Select(mixed, EvenShare, 1);
        Normalise();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(StudentVariates variates, Span<Lanes> into)
    {
        variates.Next();
        Components[0].Root.AddProduct(Components[0].Centre, 1, variates.Offsets, into);
        Lanes left = variates.Pick - shares[0];
        for (int k = 1; k < used; left -= shares[k++])
        {
            Mask picked = left >= 0 & left < shares[k];
            if (picked.Any)
            {
                Components[k].Root.AddProduct(Components[k].Centre, 1, variates.Offsets, candidate);
                for (int i = 0; i < dimension; i++)
                {
                    into[i] = Lanes.Select(picked, candidate[i], into[i]);
                }
            }
        }
    }

    /// <summary>Up to a factor, which changes with each fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes DensityAt(ReadOnlySpan<Lanes> point)
    {
        Lanes total = parts[0] = factors[0] * Components[0].HeightAt(point);
        for (int k = 1; k < used; k++)
        {
            total += parts[k] = Lanes.Select(IsMixed, factors[k] * Components[k].HeightAt(point), 0);
        }

        return density = total;
    }

    /// <summary>The components' scales, averaged: the local shape of what was fitted, without its bends.</summary>
    public void AverageScale(LaneMatrix into)
    {
        for (int i = 0; i < dimension; i++)
        {
            for (int j = i; j < dimension; j++)
            {
                into[i, j] = 0;
                for (int k = 0; k < used; k++)
                {
                    into[i, j] += shares[k] * Components[k].Scale[i, j];
                }
            }
        }
    }

    public void BeginFit()
    {
        (mass, massSquares) = (0, 0);
        Array.ForEach(Components, component => component.BeginFit());
    }

    /// <summary>Adds the point whose density was found last, and shares it among the components.</summary>
    public void Add(ReadOnlySpan<Lanes> point, in Lanes weight)
    {
        (mass, massSquares) = (mass + weight, Lanes.Fma(weight, weight, massSquares));
        Lanes unit = Lanes.Select(weight > 0, weight / density, 0);
        for (int k = 0; k < size; k++)
        {
            Components[k].Add(point, unit * parts[k]);
        }
    }

    public void EndFit()
    {
        Lanes points = mass * mass / massSquares, trust = points / (points + size);
        Mask lanes = IsMixed & trust > 0;
        for (int k = 0; k < size; k++)
        {
            Lanes fitted = ((1 - EvenShare) * Components[k].Mass / mass) + (EvenShare / size);
            shares[k] = Lanes.Select(lanes, shares[k] + (trust * (fitted - shares[k])), shares[k]);
            Components[k].EndFit(lanes);
        }

        Normalise();
    }

    private void Normalise()
    {
        for (int k = 0; k < used; k++)
        {
            factors[k] = shares[k] * Elementary.Exp(Components[0].LogVolume - Components[k].LogVolume);
        }
    }
}
