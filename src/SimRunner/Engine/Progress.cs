using System.Diagnostics;
using Serilog;
using Serilog.Events;

namespace SimFarm.SimRunner.Engine;

/// <summary>Shows how far a run is and how long it has to go: a live line on a terminal, and plain lines otherwise.</summary>
internal sealed class Progress : IDisposable
{
    private const int BarWidth = 24;
    private const string ClearLine = "\r\e[K";

    private static readonly bool IsTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private readonly Stopwatch _clock = new();
    private readonly Lock _gate = new();
    private readonly ILogger _log;
    private readonly bool _isUpperBound;
    private readonly Timer _timer;
    private double _done, _total, _nextLine = 2;
    private (double Time, double Done)? _warm;
    private bool _isShown, _isOver;

    /// <param name="log">Gets the plain lines.</param>
    /// <param name="isUpperBound">Whether cells may stop before the work expected is done.</param>
    public Progress(ILogger log, bool isUpperBound)
    {
        (_log, _isUpperBound) = (log, isUpperBound);
        _timer = new Timer(_ => Show(), null, 500, 250);
    }

    /// <summary>Replications computed so far, counted once for each estimator.</summary>
    public long Fits { get; private set; }

    /// <summary>Adds to the work to be done, or takes from it when cells stop early.</summary>
    public void Expect(double cost)
    {
        lock (_gate)
        {
            _total += cost;
            _clock.Start();
        }
    }

    public void Advance(long fits, double costOfEach)
    {
        lock (_gate)
        {
            Fits += fits;
            _done += fits * costOfEach;
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            Console.Error.Write(_isShown ? ClearLine : "");
            (_isShown, _isOver) = (false, true);
        }
    }

    /// <summary>The pace leaves out the first second, which goes into compiling.</summary>
    private double? SecondsLeft(double elapsed)
    {
        _warm ??= elapsed >= 1 && _done > 0 ? (elapsed, _done) : null;
        return _warm is var (time, done) && _done > done ? Math.Max(0, _total - _done) * (elapsed - time) / (_done - done) : null;
    }

    private void Show()
    {
        lock (_gate)
        {
            if (_isOver || _total <= 0)
            {
                return;
            }

            var (share, elapsed) = (Math.Min(1, _done / _total), _clock.Elapsed.TotalSeconds);
            var left = SecondsLeft(elapsed) is { } seconds
                ? (_isUpperBound ? "at most " : "") + Amounts.Time(seconds)
                : "unknown";
            var text = $"{Math.Floor(100 * share),3}% in {Amounts.Time(elapsed)}, ETA {left}";
            if (IsTerminal)
            {
                Console.Error.Write($"{ClearLine}{new string('━', (int)(share * BarWidth)).PadRight(BarWidth, '·')} {text}");
                _isShown = true;
            }

            if (elapsed >= _nextLine)
            {
                // Often at first, and then once a minute, so that a night's log stays readable.
                _nextLine = elapsed + Math.Clamp(elapsed / 2, 2, 60);
                _log.Write(IsTerminal ? LogEventLevel.Debug : LogEventLevel.Information, "{Progress}", text);
            }
        }
    }
}
