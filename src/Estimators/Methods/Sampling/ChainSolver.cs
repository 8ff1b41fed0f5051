using System.Runtime.CompilerServices;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Runs a random-walk chain on the coordinates of each lane's posterior, tuning its steps during the burn-in only.
/// Where the posterior is irregular, the walk takes its shape from an <see cref="AdaptiveProposal"/>, and the chain
/// also tries jumps to independent draws from it (Tierney, 1994), which cross bends and long tails at once.
/// </summary>
/// <param name="moves">How many proposals make one draw. Each has its own step size.</param>
internal abstract class ChainSolver(Estimator estimator, SampleShape shape, Workspace workspace, int moves)
    : SamplingSolver(estimator, shape, workspace, isWeighted: false)
{
    // Random numbers are made, and the steps tuned, this many draws at a time.
    private const int Round = 16;

    // Few enough that the estimate of the effective size can fall well below what counts as low.
    private const int Batches = 20;

    private readonly LaneBuffer normals = new(Round * estimator.Model.Parameters.Count),
        exponentials = new(Round * moves);
    private readonly Lanes[] accepted = new Lanes[moves];
    private readonly RandomLanes random = new();
    private readonly RandomVariates jumps = new(estimator.Model.Parameters.Count);
    private readonly StudentComponent localShape = new(estimator.Model.Parameters.Count);

    // Unlike arrays, these are aligned for the widest vectors.
    private readonly LaneBuffer point = new(estimator.Model.Parameters.Count);
    private readonly LaneBuffer proposal = new(estimator.Model.Parameters.Count);
    private readonly LaneBuffer theta = new(estimator.Model.Parameters.Count);
    private Lanes height;

    protected Span<Lanes> Point => point.Span;

    protected Span<Lanes> Proposal => proposal.Span;

    /// <summary>For each move, in units of the posterior's spread.</summary>
    protected Lanes[] StepSizes { get; } = new Lanes[moves];

    /// <summary>Turns standard normals into offsets with the posterior's local covariance.</summary>
    protected LaneMatrix Root { get; } = new(estimator.Model.Parameters.Count);

    private Mask Running { get; set; }

    protected sealed override void Sample(Batch batch, Draws into)
    {
        int length = Estimator.Method[ChainMethod.Length], burnIn = Estimator.Method[ChainMethod.BurnIn];
        int thinning = (length - burnIn + Draws.Most - 1) / Draws.Most, dimension = Point.Length;
        into.Resize((length - burnIn + thinning - 1) / thinning);
        Start(batch, burnIn);

        // A jump costs more than a step of the walk, and less than a sweep.
        int nextJump = Adaptive.Mixture.IsMixed.Any ? 0 : -1, jumpPeriod = moves == 1 ? 2 : 1;
        int nextKept = burnIn, kept = 0;
        for (int draw = 0; draw < length; draw++)
        {
            int place = draw % Round;
            if (place == 0)
            {
                batch.Cancel.ThrowIfCancellationRequested();
                random.Normals(normals.Span);
                random.Exponentials(exponentials.Span);
                if (draw > 0 && draw <= burnIn)
                {
                    Tune(draw / Round);
                }
            }

            Advance(normals.Span.Slice(place * dimension, dimension), exponentials.Span.Slice(place * moves, moves));
            if (draw == nextJump)
            {
                Jump();
                nextJump += jumpPeriod;
            }

            if (draw == nextKept)
            {
                into.Write(kept++, theta.Span);
                nextKept += thinning;
            }
        }
    }

    /// <summary>Called when the posterior has just been evaluated at the chain's first point.</summary>
    protected virtual void Prepare()
    {
    }

    /// <summary>Called after a jump was tried, with the lanes that took it.</summary>
    protected virtual void Settle(in Mask moved)
    {
    }

    protected abstract void Advance(ReadOnlySpan<Lanes> normal, ReadOnlySpan<Lanes> exponential);

    /// <summary>
    /// Moves to <see cref="Proposal"/> with the Metropolis probability, and returns the lanes that did.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected Mask Decide(int move, in Lanes exponential)
    {
        Lanes proposed = HeightAt(Proposal, Running);
        Mask accepts = proposed + exponential > height;
        accepted[move] += Lanes.Select(accepts, 1, 0);
        MoveTo(proposed, accepts);
        return accepts;
    }

    /// <summary>By batch means, for the parameter that mixes worst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override Lanes EffectiveSize(Draws sampled)
    {
        int size = Math.Max(1, sampled.Count / Batches), batches = Math.Min(Batches, sampled.Count),
            used = size * batches;
        Lanes least = sampled.Count;
        for (int parameter = 0; parameter < Point.Length; parameter++)
        {
            Span<Lanes> values = sampled.Of(parameter);
            Lanes centre = Posterior.ModeTheta[parameter], total = 0, squares = 0, batchSquares = 0;
            for (int batch = 0; batch < batches; batch++)
            {
                Lanes sum = 0;
                foreach (ref readonly Lanes value in values.Slice(batch * size, size))
                {
                    sum += value - centre;
                    squares = Lanes.Fma(value - centre, value - centre, squares);
                }

                (total, batchSquares) = (total + sum, batchSquares + (sum * sum / size));
            }

            Lanes offset = total * total / used;
            least = Lanes.Min(least, (batches - 1) * (squares - offset) / (batchSquares - offset));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(Lanes proposed, Mask accepts)
    {
        height = Lanes.Select(accepts, proposed, height);
        Span<Lanes> here = Point, there = Proposal, thetaHere = theta.Span, thetaThere = Posterior.Surface.Theta;
        for (int i = 0; i < here.Length; i++)
        {
            here[i] = Lanes.Select(accepts, there[i], here[i]);
            thetaHere[i] = Lanes.Select(accepts, thetaThere[i], thetaHere[i]);
        }
    }

    private void Jump()
    {
        StudentMixture mixture = Adaptive.Mixture;
        mixture.Draw(jumps, Proposal);
        Lanes proposed = HeightAt(Proposal, mixture.IsMixed);
        Lanes odds = Elementary.Exp(proposed - height) * mixture.DensityAt(Point) / mixture.DensityAt(Proposal);
        Mask accepts = mixture.IsMixed & jumps.Uniform() < odds;
        MoveTo(proposed, accepts);
        Settle(accepts);
    }

    private void Start(Batch batch, int burnIn)
    {
        Running = Posterior.Verdict.IsUsable;
        batch.Rekey(random, Estimator.Method.Method.Name);
        Adapt(batch, burnIn);
        Posterior.CurvatureAt(Posterior.Mode, AdaptiveProposal.Widest).RootOfInverse(Root);
        if (Adaptive.Mixture.IsMixed.Any)
        {
            jumps.Begin(batch, $"{Estimator.Method.Method.Name} jumps");
            Adaptive.Mixture.AverageScale(localShape.Scale);
            localShape.Factor();
            Root.Take(Adaptive.Mixture.IsMixed, localShape.Root);
        }

        // Chains of one real sample start apart, so that their agreement means something.
        Posterior.Mode.Point.CopyTo(Point);
        if (batch.OneSample is not null)
        {
            random.Normals(normals.Span);
            Root.AddProduct(Point, 2, normals.Span, Proposal);
            Mask isPossible = Lanes.IsFinite(Posterior.Surface.At(Proposal, Running));
            for (int i = 0; i < Point.Length; i++)
            {
                Point[i] = Lanes.Select(isPossible, Proposal[i], Point[i]);
            }
        }

        height = Posterior.Surface.At(Point, Running);
        Posterior.Surface.Theta.CopyTo(theta.Span);

        // The best step for a normal posterior (Gelman, Roberts and Gilks, 1996).
        Array.Fill(StepSizes, 2.38 / Math.Sqrt(Point.Length / moves));
        Array.Clear(accepted);
        Prepare();
    }

    /// <summary>
    /// Steers towards the best acceptance rate, which falls from 0.44 for one parameter to 0.23 for many.
    /// </summary>
    private void Tune(int round)
    {
        double bestRate = 0.234 + (0.21 * moves / Point.Length);
        for (int move = 0; move < moves; move++)
        {
            StepSizes[move] *= Elementary.Exp(((accepted[move] / Round) - bestRate) * (1.5 / Math.Sqrt(round)));
            accepted[move] = 0;
        }
    }
}
