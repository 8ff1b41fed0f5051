using System.Diagnostics;
using Serilog;
using Serilog.Events;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Shows how far a run is and how long it has to go: a live line on a terminal, and plain lines otherwise.
/// </summary>
internal sealed class Progress : IDisposable
{
    private const int BarWidth = 24;
    private const string ClearLine = "\r\e[K";

    private static readonly bool IsTerminal = !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private readonly Stopwatch clock = new();
    private readonly Lock gate = new();
    private readonly ILogger log;
    private readonly bool isUpperBound;
    private readonly Timer timer;
    private double done, total, nextLine = 2;
    private (double Time, double Done)? warm;
    private bool isShown, isOver;

    /// <param name="log">Gets the plain lines.</param>
    /// <param name="isUpperBound">Whether cells may stop before the work expected is done.</param>
    public Progress(ILogger log, bool isUpperBound)
    {
        (this.log, this.isUpperBound) = (log, isUpperBound);
        timer = new Timer(_ => Show(), null, 500, 250);
    }

    /// <summary>Replications computed so far, counted once for each estimator.</summary>
    public long Fits { get; private set; }

    /// <summary>Estimates and intervals that were copied from an earlier version of the study.</summary>
    public long Copied { get; private set; }

    /// <summary>Adds to the work to be done, or takes from it when cells stop early.</summary>
    public void Expect(double cost)
    {
        lock (gate)
        {
            total += cost;
            clock.Start();
        }
    }

    /// <param name="copiedOutputs">How many of the series' outputs were copied and not computed.</param>
    public void Advance(Series series, long replications, int copiedOutputs)
    {
        lock (gate)
        {
            Fits += copiedOutputs < series.Outputs ? replications : 0;
            Copied += copiedOutputs * replications;
            done += replications * series.Cost;
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            Console.Error.Write(isShown ? ClearLine : "");
            (isShown, isOver) = (false, true);
        }
    }

    /// <summary>The pace leaves out the first second, which goes into compiling.</summary>
    private double? SecondsLeft(double elapsed)
    {
        warm ??= elapsed >= 1 && done > 0 ? (elapsed, done) : null;
        return warm is var (time, then) && done > then
            ? Math.Max(0, total - done) * (elapsed - time) / (done - then)
            : null;
    }

    private void Show()
    {
        lock (gate)
        {
            if (isOver || total <= 0)
            {
                return;
            }

            var (share, elapsed) = (Math.Min(1, done / total), clock.Elapsed.TotalSeconds);
            var left = SecondsLeft(elapsed) is { } seconds
                ? (isUpperBound ? "at most " : "") + RoughUnits.Time(seconds)
                : "unknown";
            var text = $"{Math.Floor(100 * share),3}% in {RoughUnits.Time(elapsed)}, ETA {left}";
            if (IsTerminal)
            {
                Console.Error.Write(
                    $"{ClearLine}{new string('━', (int)(share * BarWidth)).PadRight(BarWidth, '·')} {text}");
                isShown = true;
            }

            if (elapsed >= nextLine)
            {
                // Often at first, and then once a minute, so that a night's log stays readable.
                nextLine = elapsed + Math.Clamp(elapsed / 2, 2, 60);
                log.Write(IsTerminal ? LogEventLevel.Debug : LogEventLevel.Information, "{Progress}", text);
            }
        }
    }
}
