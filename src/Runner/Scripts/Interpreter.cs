using System.ComponentModel;
using System.Net;
using System.Net.Sockets;
using SimFarm.Estimators;
using SimFarm.Scenarios;

namespace SimFarm.SimRunner.Scripts;

/// <summary>One R or Python process that has loaded a script. For one thread at a time.</summary>
internal sealed class Interpreter : IDisposable
{
    // Packages load slowly from a cluster's file server, so a short limit for a sample does not apply to the start.
    private const double LeastStartingSeconds = 120;

    // The study's threads fill the processors already.
    private static readonly string[] ThreadVariables = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"];

    private readonly ChildProcess process;
    private string[] names = [];

    /// <exception cref="InputException">The interpreter is missing, or the script cannot be loaded.</exception>
    public Interpreter(ScriptSource script, double limit, Action<string> print, CancellationToken cancel)
    {
        (Language language, string name) = (Language.Of(script.Path), script.Name);
        (string program, double seconds) = (language.FindInterpreter(name), Math.Max(limit, LeastStartingSeconds));
        string token = $"{Guid.NewGuid():N}";
        using Socket listener = Listen();
        process = Start(language, program, $"{((IPEndPoint)listener.LocalEndPoint!).Port} {token}", print);
        try
        {
            Exchange = Accept(listener, token, seconds, cancel);
            Exchange.AddTexts(script.Path, script.Text);
            Exchange.Send();
            Frame first = Exchange.Receive(seconds, cancel);
            Functions = first.Kind == FrameKind.Names
                ? first.Texts
                : throw new InputException($"{name} cannot be loaded: {string.Concat(first.Texts).Trim()}");
            Files = Exchange.Receive(seconds, cancel).Texts;
        }
        catch (Exception error)
        {
            int code = error is EndOfStreamException ? ExitCode() : 0;
            Exchange?.Dispose();
            process.Dispose();
            if (error is not (EndOfStreamException or TimeoutException))
            {
                throw;
            }

            throw new InputException($"{name} cannot be loaded: {program} "
                + (error is TimeoutException ? $"took more than {seconds} s." : $"ended with exit code {code}."));
        }
    }

    public Exchange Exchange { get; }

    public BlockSender Sender => field ??= new(Exchange);

    public string[] Functions { get; }

    /// <summary>The user's other files that the script read in as it loaded.</summary>
    public string[] Files { get; }

    /// <summary>
    /// Its answer to the next sample. Values come with their names, which it sends only when they change.
    /// </summary>
    public Frame Answer(double seconds, int samplesToFollow, CancellationToken cancel)
    {
        Frame frame = Exchange.Receive(seconds, cancel, samplesToFollow);
        if (frame.Kind == FrameKind.Names)
        {
            names = frame.Texts;
            frame = Exchange.Receive(seconds, cancel, samplesToFollow);
        }

        return frame.Kind == FrameKind.Values ? frame with { Texts = names } : frame;
    }

    /// <summary>After it has closed the exchange.</summary>
    public int ExitCode()
    {
        process.AwaitEnd();
        return process.Kill();
    }

    /// <summary>Lets an idle one end in its own way, so that it closes the script's files.</summary>
    public void Dismiss()
    {
        Exchange.Dispose();
        process.AwaitEnd();
        process.Dispose();
    }

    public void Dispose()
    {
        process.Dispose();
        Exchange.Dispose();
    }

    private static Socket Listen()
    {
        var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
            listener.Listen();
            return listener;
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new FailureException($"Scripts need a connection within this machine (127.0.0.1): {error.Message}.");
        }
    }

    private static ChildProcess Start(Language language, string program, string address, Action<string> print)
    {
        // A fixed hash seed gives every Python process the same order of sets.
        var variables = ThreadVariables.Where(name => Environment.GetEnvironmentVariable(name) is null)
            .ToDictionary(name => name, _ => "1");
        (variables["SIMFARM_EXCHANGE"], variables["PYTHONHASHSEED"]) = (address, "0");
        variables["PYTHONIOENCODING"] = "utf-8:replace";
        string scratch = Directory.CreateTempSubdirectory("simfarm-script-").FullName;
        try
        {
            return new([program, .. language.Options, language.WriteDriver(scratch)], scratch, variables, print);
        }
        catch (Win32Exception error)
        {
            Directory.Delete(scratch, recursive: true);
            throw new InputException($"{program} cannot be started: {error.Message}", error);
        }
    }

    private Exchange Accept(Socket listener, string token, double seconds, CancellationToken cancel)
    {
        for (long ticks = 0; ticks * Exchange.Tick.TotalSeconds < seconds; ticks++)
        {
            cancel.ThrowIfCancellationRequested();
            if (listener.Poll(Exchange.Tick, SelectMode.SelectRead))
            {
                Socket socket = listener.Accept();
                socket.NoDelay = true;
                var exchange = new Exchange(socket);
                if (exchange.OpensWith(token, seconds, cancel))
                {
                    return exchange;
                }

                exchange.Dispose();
            }
            else if (process.IsSilent)
            {
                throw new EndOfStreamException();
            }
        }

        throw new TimeoutException();
    }
}
