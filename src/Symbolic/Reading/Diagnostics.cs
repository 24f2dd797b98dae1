namespace Tori.Symbolic;

/// <summary>Collects the errors and warnings of one text, so that one run reports them all.</summary>
internal sealed class Diagnostics(string source)
{
    private readonly List<ModelError> errors = [];
    private readonly List<ModelError> warnings = [];
    private readonly List<ModelError> suspects = [];
    private readonly HashSet<string> warned = [];

    public string Source => source;

    public bool HasErrors => errors.Count > 0;

    public void Error(Position position, string message)
    {
        errors.Add(At(position, message));
        if (errors.Count == Limits.Errors)
        {
            throw new ModelException(
                [.. InTextOrder([.. suspects, .. errors]), At(position, $"stopped after {Limits.Errors} errors")]);
        }
    }

    /// <summary>Records an error after which reading cannot go on, and returns all errors to throw.</summary>
    public ModelException Fatal(Position position, string message) =>
        new(InTextOrder([.. errors, At(position, message)]));

    /// <summary>Records a warning, at the first place only if its message recurs.</summary>
    public void Warn(Position position, string message)
    {
        if (warned.Add(message))
        {
            warnings.Add(At(position, message));
        }
    }

    /// <summary>Records a warning even if another place has the same.</summary>
    public void WarnAtEach(Position position, string message) => warnings.Add(At(position, message));

    /// <summary>Records a warning that is listed with the errors if there are any, as their likely cause.</summary>
    public void Suspect(Position position, string message)
    {
        WarnAtEach(position, message);
        if (suspects.Count < Limits.Errors)
        {
            suspects.Add(At(position, message));
        }
    }

    /// <summary>Takes a step, and records the error if that abandons it. False if so.</summary>
    public bool Attempt(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (SyntaxException error)
        {
            Error(error.Position, error.Message);
            return false;
        }
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
        {
            throw new ModelException(InTextOrder([.. suspects, .. errors]));
        }
    }

    public IReadOnlyList<string> Warnings() =>
        Array.AsReadOnly(warnings.Count == 0 ? [] : Array.ConvertAll(InTextOrder(warnings), warning => warning.ToString()));

    private static ModelError[] InTextOrder(List<ModelError> items) =>
        [.. items.DistinctBy(item => item.ToString()).OrderBy(item => item.Order).ThenBy(item => item.Column)];

    private ModelError At(Position position, string message) =>
        new(position.Source ?? source, position.Line, position.Column, message) { Order = position.Order };
}
