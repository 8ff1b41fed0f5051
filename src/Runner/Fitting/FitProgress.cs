using System.Diagnostics;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>Says what a slow analysis is working on: a live line on a terminal, and plain lines otherwise.</summary>
/// <param name="fits">How many there are in all, one for each family and estimator.</param>
internal sealed class FitProgress(int fits, TextWriter output, bool isTerminal) : IDisposable
{
    private const string ClearLine = "\r\e[K";

    // A quicker analysis says nothing.
    private const double FirstSeconds = 2;

    private readonly Lock gate = new();
    private readonly List<string> running = [];
    private Timer? timer;
    private double nextLine = FirstSeconds;
    private int done;
    private bool isShown;

    public static FitProgress OnConsole(int fits)
    {
        bool isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var progress = new FitProgress(fits, Console.Error, isTerminal);
        var clock = Stopwatch.StartNew();
        var interval = TimeSpan.FromSeconds(0.5);
        progress.timer = new(_ => progress.Show(clock.Elapsed.TotalSeconds), null, interval, interval);
        return progress;
    }

    /// <param name="counts">False for work that is no part of the total.</param>
    public T During<T>(string label, Func<T> work, bool counts = true)
    {
        lock (gate)
        {
            running.Add(label);
        }

        try
        {
            return work();
        }
        finally
        {
            lock (gate)
            {
                running.Remove(label);
                done += counts ? 1 : 0;
            }
        }
    }

    public void Show(double seconds)
    {
        lock (gate)
        {
            if (running.Count == 0 || seconds < nextLine)
            {
                return;
            }

            string text = $"{done} of {Wording.Count(fits, "fit")} done in {RoughUnits.Time(seconds)}, "
                + $"now {Wording.Printable(running[0])}";
            if (isTerminal)
            {
                output.Write(ClearLine + text);
                isShown = true;
            }
            else
            {
                // Often at first, and then once a minute, so that a log stays readable.
                nextLine = seconds + Math.Clamp(seconds / 2, FirstSeconds, 60);
                output.WriteLine(text);
            }
        }
    }

    public void Dispose()
    {
        timer?.Dispose();
        lock (gate)
        {
            output.Write(isShown ? ClearLine : "");
            (isShown, nextLine) = (false, double.PositiveInfinity);
        }
    }
}
