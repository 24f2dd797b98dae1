namespace Tori;

/// <summary>A model's text cannot be used. The message lists every error, one to a line.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(params ModelError[] errors)
        : base(string.Join('\n', errors.AsEnumerable()))
    {
        Errors = [.. errors];
    }

    /// <summary>The errors, in the order of the text. There is at least one.</summary>
    public IReadOnlyList<ModelError> Errors { get; }

    /// <summary>Every error as <c>FILE:LINE:COLUMN: message</c>, one to a line.</summary>
    public override string ToString() => Message;
}
