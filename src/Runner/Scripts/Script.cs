using System.Collections.Concurrent;
using SimFarm.Estimators;
using SimFarm.Estimators.Numerics;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Scripts;

/// <summary>A script with its interpreters, of which there are as many as threads have needed at once.</summary>
internal sealed class Script : IDisposable
{
    public const double DefaultSeconds = 60;

    private readonly ConcurrentStack<Interpreter> idle = new();

    /// <summary>Loads it once, so that its faults show before any work.</summary>
    /// <param name="copy">The file to take its text from, if not its own.</param>
    public Script(string path, string? copy, double seconds, ScriptConsole console)
    {
        Language = Language.Of(path);
        string text = Read(copy ?? path);
        (Source, Seconds, Console) = (new(Path.GetFullPath(path), text), seconds, console);
        var first = new Interpreter(Source, seconds, console.Print, default);
        idle.Push(first);
        (Functions, Version) = (first.Functions, VersionIn(first));
    }

    public Language Language { get; }

    public ScriptSource Source { get; }

    /// <summary>The time limit for one sample.</summary>
    public double Seconds { get; }

    public ScriptConsole Console { get; }

    public IReadOnlyList<string> Functions { get; }

    /// <summary>
    /// Of its text, the files that it reads in, and the time limit, since that decides which samples fail.
    /// </summary>
    public string Version { get; }

    public Interpreter Take(CancellationToken cancel)
    {
        while (idle.TryPop(out Interpreter? waiting))
        {
            if (!waiting.Exchange.IsBroken)
            {
                return waiting;
            }

            waiting.Dispose();
        }

        Interpreter started = StartAnother(cancel);
        if (VersionIn(started) == Version)
        {
            return started;
        }

        started.Dismiss();
        throw new FailureException(
            $"A file that {Source.Name} reads in was edited during the run. Run the study again to use the new code.");
    }

    public void Return(Interpreter interpreter) => idle.Push(interpreter);

    public void Dispose()
    {
        // All of them are told first, so that they end together.
        Interpreter[] all = [.. idle];
        idle.Clear();
        Array.ForEach(all, one => one.Exchange.Dispose());
        Array.ForEach(all, one => one.Dismiss());
    }

    private static string Read(string path)
    {
        using var reader = new StreamReader(new MemoryStream(InputFile.ReadBytes(path, Limits.YamlBytes)));
        string text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
        return text.Contains('\0') ? throw new InputException($"{path} is not a text file. Save it as UTF-8.") : text;
    }

    private Interpreter StartAnother(CancellationToken cancel)
    {
        try
        {
            return new(Source, Seconds, Console.Print, cancel);
        }
        catch (InputException error)
        {
            Signals.AwaitOurs(cancel);
            throw new FailureException($"{error.Message}\nThe work stored so far is kept.", error);
        }
    }

    private string VersionIn(Interpreter interpreter)
    {
        IEnumerable<string> texts = interpreter.Files.Where(File.Exists).Select(File.ReadAllText).Prepend(Source.Text);
        StreamKey key = texts.Aggregate(
            StreamKey.Of($"{Seconds}"), (all, text) => all.With(text.ReplaceLineEndings("\n")));
        return $"{key.High:x16}";
    }
}
