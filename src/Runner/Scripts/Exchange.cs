using System.Buffers;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;

namespace SimFarm.SimRunner.Scripts;

/// <summary>What a driver sends. The drivers have the same numbers.</summary>
internal enum FrameKind
{
    /// <summary>One number for each of the latest names, or three with its limits.</summary>
    Values,
    Names,
    Fault,

    /// <summary>The function returned NULL or None.</summary>
    Nothing,

    /// <summary>It returned one NA or NaN.</summary>
    NoValue,
}

internal readonly record struct Frame(FrameKind Kind, double[] Numbers, string[] Texts);

/// <summary>
/// The messages between us and a driver, over a socket, so that nothing that a script prints can get among them. Every
/// number is a double. We send lists, each after its length: of numbers, or of UTF-8 texts that each end in a zero
/// byte. A driver sends the same with a <see cref="FrameKind"/> before each.
/// </summary>
/// <remarks>
/// The driver opens with its token, and is sent the script's path and text. It answers with the names of the functions
/// and of the files that the script read in. Then it is sent one block of samples after the other, and answers
/// each sample as soon as it can, so that we know which one a crash or a hang belongs to.
/// </remarks>
internal sealed class Exchange(Socket socket) : IDisposable
{
    /// <summary>
    /// Waiting is counted in these, and not by the clock, so that a suspended job or laptop uses up no time limit.
    /// </summary>
    public static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private const int LongestList = 1 << 24, HeaderBytes = 2 * sizeof(double);

    private readonly ArrayBufferWriter<byte> outgoing = new();
    private readonly byte[] incoming = new byte[1 << 14];
    private int start, end;

    /// <summary>A driver that was asked nothing sends nothing, so anything to read is its end.</summary>
    public bool IsBroken => socket.Poll(TimeSpan.Zero, SelectMode.SelectRead);

    public void Add(params ReadOnlySpan<double> numbers)
    {
        AddLength(numbers.Length);
        outgoing.Write(MemoryMarshal.AsBytes(numbers));
    }

    public void AddTexts(params IEnumerable<string> texts)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => text + '\0')));
        AddLength(bytes.Length);
        outgoing.Write(bytes);
    }

    /// <summary>If the driver has gone, the next <see cref="Receive"/> tells.</summary>
    public void Send()
    {
        socket.Send(outgoing.WrittenSpan, SocketFlags.None, out _);
        outgoing.ResetWrittenCount();
    }

    /// <param name="framesToFollow">How many more are certain to come, unless the driver fails.</param>
    /// <exception cref="EndOfStreamException">The driver has gone.</exception>
    /// <exception cref="TimeoutException">It sent nothing for that long.</exception>
    public Frame Receive(double seconds, CancellationToken cancel, int framesToFollow = 0)
    {
        // Being woken for each of many quick replies would cost more than the replies.
        if (start == end && OperatingSystem.IsLinux())
        {
            socket.SetSocketOption(
                SocketOptionLevel.Socket, SocketOptionName.ReceiveLowWater, 1 + (framesToFollow * HeaderBytes));
        }

        Span<double> header = stackalloc double[2];
        Fill(MemoryMarshal.AsBytes(header), seconds, cancel);
        (var kind, int length) = ((FrameKind)header[0], (int)header[1]);
        if (!Enum.IsDefined(kind) || length is < 0 or > LongestList)
        {
            throw new EndOfStreamException();
        }

        if (kind is FrameKind.Names or FrameKind.Fault)
        {
            var bytes = new byte[length];
            Fill(bytes, seconds, cancel);
            return new(kind, [], Encoding.UTF8.GetString(bytes).Split('\0')[..^1]);
        }

        var numbers = new double[length];
        Fill(MemoryMarshal.AsBytes(numbers.AsSpan()), seconds, cancel);
        return new(kind, numbers, []);
    }

    /// <summary>Whether the other end is our driver, and not another program that found the port.</summary>
    public bool OpensWith(string token, double seconds, CancellationToken cancel)
    {
        var bytes = new byte[token.Length];
        try
        {
            Fill(bytes, seconds, cancel);
            return Ascii.Equals(bytes, token);
        }
        catch (Exception error) when (error is EndOfStreamException or TimeoutException)
        {
            return false;
        }
    }

    public void Dispose() => socket.Dispose();

    private void AddLength(double length) => outgoing.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<double>(in length)));

    private void Fill(Span<byte> into, double seconds, CancellationToken cancel)
    {
        while (!into.IsEmpty)
        {
            if (start == end)
            {
                Refill(seconds, cancel);
            }

            int count = Math.Min(into.Length, end - start);
            incoming.AsSpan(start, count).CopyTo(into);
            start += count;
            into = into[count..];
        }
    }

    private void Refill(double seconds, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        for (long ticks = 1; !socket.Poll(Tick, SelectMode.SelectRead) && socket.Available == 0; ticks++)
        {
            cancel.ThrowIfCancellationRequested();
            if (ticks * Tick.TotalSeconds >= seconds)
            {
                throw new TimeoutException();
            }
        }

        // Asking for more than has come would wait for the low-water mark.
        Span<byte> room = incoming.AsSpan(0, Math.Clamp(socket.Available, 1, incoming.Length));
        (start, end) = (0, socket.Receive(room, SocketFlags.None, out _));
        if (end == 0)
        {
            throw new EndOfStreamException();
        }
    }
}
