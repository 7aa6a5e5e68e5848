function expect_error(identifier, words, work)
    % Fails unless the work raises this error, with these words in its message.
    try
        work();
    catch failure
        assert(strcmp(failure.identifier, identifier) && ~isempty(strfind(failure.message, words)), ...
               'expected %s with "%s", but got %s: %s', identifier, words, failure.identifier, failure.message);
        return
    end
    error('expected %s from %s', identifier, func2str(work));
end
