using System.Text;
using System.Text.Unicode;

namespace Tori.Symbolic;

/// <summary>
/// Bytes to text: UTF-16 by its byte-order mark or first zero byte, UTF-8 if valid, and otherwise Windows-1252.
/// </summary>
internal static class SourceDecoder
{
    public static string Decode(Stream stream)
    {
        // A character takes at most three bytes, so a text cut here is still over the limit and is refused by the parser.
        const int MostBytes = 3 * (Limits.TextLength + 1);
        using var content = new MemoryStream();
        var buffer = new byte[16_384];
        for (int read; content.Length < MostBytes && (read = stream.Read(buffer)) > 0;)
        {
            content.Write(buffer, 0, read);
        }

        ReadOnlySpan<byte> bytes = content.GetBuffer().AsSpan(0, (int)content.Length);
        var encoding = bytes switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }
}
