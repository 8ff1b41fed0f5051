using System.Runtime.CompilerServices;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>The censored log-likelihood of one sample per lane, with its derivatives in θ up to the third.</summary>
internal class Likelihood(Model model, SampleShape shape) : IObjective
{
    private readonly Partials partials = Partials.Of(model.Parameters.Count);

    // Two for each order: the first turns sums of logarithms into products, and the second steps in where that is
    // doubtful.
    private readonly Kernel?[] kernels = new Kernel?[6];
    private readonly Sweep?[] sweeps = new Sweep?[model.Parameters.Count];
    private readonly SupportEnd[] ends = SupportEnd.Of(model);
    private readonly CauseRanges?[] ranges = new CauseRanges?[3];
    private Lanes[] limits = [];
    private Data? samples;
    private Kernel? latest, standIn;
    private CauseRanges? latestRanges;
    private StripLikelihood? strips;

    public Model Model => model;

    public SampleShape Shape => shape;

    public SampleExtent Extent { get; } = new();

    /// <summary>Whether the loaded data add <see cref="CauseRanges"/> to the terms that the kernels hold.</summary>
    public bool HasIntegrals { get; private set; }

    /// <summary>The kernel that <see cref="At"/> runs for a plain value.</summary>
    public Kernel ValueKernel => KernelOf(Expansion.Value, multiplyLogs: true);

    /// <summary>How much of the work on the sample's rows a change in one parameter makes necessary.</summary>
    public int CostOfChanging(int parameter) => LikelihoodTerms.Compile(
        model, shape, Expansion.Value, multiplyLogs: true)
        .TapeFor(Variable.Bit(parameter)).Loops.Sum(
            loop => loop.Body.Length * (loop.Table.Kind == SampleShape.Exact ? 20 : 1));

    public virtual bool IsSumOverRows => true;

    public virtual Cause ObstacleIn(Data data) => Cause.None;

    public virtual void Load(Data data)
    {
        (samples, HasIntegrals, latestRanges) = (data, CauseRanges.AreIn(model, data), null);
        strips = data.Scheduler is not null && data.Rows >= StripLikelihood.FewestRows
            ? new(model, shape, data, revisitsRows: Enumerable.Range(0, sweeps.Length).Sum(CostOfChanging) > 0)
            : null;
        Extent.Measure(data);
        Array.Resize(ref limits, ends.Length);
        for (int i = 0; i < ends.Length; i++)
        {
            limits[i] = ends[i].LimitIn(Extent);
        }

        foreach (Kernel? kernel in kernels)
        {
            Feed(kernel);
        }
    }

    /// <summary>Gives the loaded sample to a kernel of the likelihood's terms.</summary>
    public void Feed(Kernel? kernel)
    {
        if (kernel is not null && samples is not null)
        {
            kernel.Join(samples);
            for (int i = 0; i < ends.Length; i++)
            {
                kernel.Set(ends[i].Limit.Index, limits[i]);
            }
        }
    }

    /// <summary>Another of the same kind, with memory of its own.</summary>
    public virtual Likelihood Another(SampleShape further = SampleShape.None) => new(model, shape | further);

    public IObjective ForWeightedRows() => Another(SampleShape.Counted);

    public Lanes At(ReadOnlySpan<Lanes> theta, in Mask wanted) => Evaluate(theta, wanted, Expansion.Value);

    public Lanes Expand(ReadOnlySpan<Lanes> theta, in Mask wanted) =>
        Evaluate(theta, wanted, Expansion.SecondOrderInLogs);

    /// <summary>Leaves three orders of derivatives, in θ itself.</summary>
    public Lanes ExpandThrice(ReadOnlySpan<Lanes> theta, in Mask wanted) =>
        Evaluate(theta, wanted, Expansion.ThirdOrder);

    public Lanes Evaluate(ReadOnlySpan<Lanes> theta, in Mask wanted, Expansion order)
    {
        if (strips is not null)
        {
            return strips.At(theta, wanted, order, partials.Count(order.Order()));
        }

        latest = Run(KernelOf(order, multiplyLogs: true), theta);
        standIn = (Lanes.IsNaN(latest[0]) & wanted).Any && latest.Code.MultipliesLogs
            ? Run(KernelOf(order, multiplyLogs: false), theta)
            : null;
        if (HasIntegrals)
        {
            latestRanges = ranges[(int)order] ??= new(model, order);
            latestRanges.Run(samples!, theta, wanted);
        }

        Lanes value = Output(0);
        return Lanes.Select(Lanes.IsNaN(value), double.NegativeInfinity, value);
    }

    /// <summary>
    /// As <see cref="At"/>, for several values of one parameter, which it changes in <paramref name="theta"/>.
    /// </summary>
    public Span<Lanes> Along(Span<Lanes> theta, int parameter, ReadOnlySpan<Lanes> values, in Mask wanted)
    {
        if (strips is not null)
        {
            return strips.Along(theta, parameter, values, wanted);
        }

        Sweep sweep = sweeps[parameter] ??= new(ValueKernel, parameter, 0);
        ValueKernel.Set(theta);
        sweep.Run(values);
        Span<Lanes> heights = sweep[0];
        for (int i = 0; i < heights.Length; i++)
        {
            if (HasIntegrals || Lanes.IsNaN(heights[i]).Any)
            {
                theta[parameter] = values[i];
                heights[i] = At(theta, wanted);
            }
        }

        return heights;
    }

    public Lanes Derivative(int i) => Output(Partials.Index(i));

    public Lanes Derivative(int i, int j) => Output(partials.Index(i, j));

    public Lanes Derivative(int i, int j, int k) => Output(partials.Index(i, j, k));

    /// <summary>The value or a derivative, by its index in <see cref="Partials"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Output(int index) =>
        strips is not null ? strips[index]
        : latestRanges is null ? OfKernels(index)
        : OfKernels(index) + latestRanges[index];

    private static Kernel Run(Kernel kernel, ReadOnlySpan<Lanes> theta)
    {
        kernel.Set(theta);
        kernel.Run();
        return kernel;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes OfKernels(int index) =>
        standIn is null ? latest![index] : Lanes.Select(Lanes.IsNaN(latest![0]), standIn[index], latest[index]);

    private Kernel KernelOf(Expansion order, bool multiplyLogs)
    {
        ref Kernel? kernel = ref kernels[(2 * (int)order) + (multiplyLogs ? 0 : 1)];
        if (kernel is null)
        {
            kernel = new Kernel(LikelihoodTerms.Compile(model, shape, order, multiplyLogs));
            Feed(kernel);
        }

        return kernel;
    }
}
