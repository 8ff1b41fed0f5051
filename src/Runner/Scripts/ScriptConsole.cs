using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Scripts;

/// <summary>Shows what scripts print and how they fail, but not for each of a million replications.</summary>
/// <param name="room">How many printed characters to pass on.</param>
internal sealed class ScriptConsole(TextWriter output, long room)
{
    public const long RoomInStudy = 4_000;

    private const int MostFaults = 5, LongestFault = 2_000;

    private readonly Lock gate = new();
    private readonly HashSet<string> said = [];
    private long left = room;
    private int faults;
    private bool isInLine;

    public void Print(string text)
    {
        lock (gate)
        {
            if (left > 0)
            {
                string shown = text[..(int)Math.Min(left, text.Length)];
                output.Write(shown);
                isInLine = shown[^1] != '\n';
            }

            left -= text.Length;
            if (left < 0)
            {
                Note("the scripts print more, which is not shown. `simfarm replay` shows all of one replication.");
            }
        }
    }

    public void Note(string remark) => SayOnce($"note: {remark}");

    /// <summary>The first few different ones are shown in full. The results count them all.</summary>
    public void Fault(string method, string message)
    {
        lock (gate)
        {
            if (faults < MostFaults
                && SayOnce($"warning: {method} failed on a sample: {Wording.Shortened(message, LongestFault)}"))
            {
                faults++;
            }
        }
    }

    private bool SayOnce(string line)
    {
        lock (gate)
        {
            if (!said.Add(line))
            {
                return false;
            }

            output.WriteLine((isInLine ? output.NewLine : "") + Wording.Printable(line).TrimEnd());
            isInLine = false;
            return true;
        }
    }
}
