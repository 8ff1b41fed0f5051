namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>
/// The whole numbers and inner structures, by field number, of a structure in Thrift's compact protocol. Parquet's
/// page headers are such, and Parquet.Net keeps its reader for them to itself.
/// </summary>
internal sealed class ThriftStruct
{
    // A page header holds a data header, which holds statistics.
    private const int DeepestNesting = 8;

    private readonly Dictionary<int, long> numbers = [];
    private readonly Dictionary<int, ThriftStruct> parts = [];

    public ThriftStruct(BinaryReader input, int depth = 0)
    {
        for (int field = 0, head; (head = input.ReadByte()) != 0;)
        {
            field = head >> 4 == 0 ? (int)ReadSigned(input) : field + (head >> 4);
            switch ((FieldType)(head & 0xF))
            {
                case FieldType.True or FieldType.False:
                    numbers[field] = (FieldType)(head & 0xF) == FieldType.True ? 1 : 0;
                    break;
                case FieldType.Int16 or FieldType.Int32 or FieldType.Int64:
                    numbers[field] = ReadSigned(input);
                    break;
                case FieldType.Binary:
                    uint length = (uint)input.Read7BitEncodedInt();
                    input.BaseStream.Seek(length, SeekOrigin.Current);
                    break;
                case FieldType.Struct when depth < DeepestNesting:
                    parts[field] = new ThriftStruct(input, depth + 1);
                    break;
                default:
                    throw new InvalidDataException("The header of a page is damaged.");
            }
        }
    }

    private enum FieldType
    {
        True = 1,
        False = 2,
        Int16 = 4,
        Int32 = 5,
        Int64 = 6,
        Binary = 8,
        Struct = 12,
    }

    public int this[int field] =>
        Optional(field) ?? throw new InvalidDataException("The header of a page is incomplete.");

    public int? Optional(int field) => numbers.TryGetValue(field, out long value) ? (int)value : null;

    public ThriftStruct? Part(int field) => parts.GetValueOrDefault(field);

    private static long ReadSigned(BinaryReader input)
    {
        long zigzag = input.Read7BitEncodedInt64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }
}
