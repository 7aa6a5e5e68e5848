function test_help()
    % Every function has help text, whose example calls it and runs.
    files = dir(fullfile(fileparts(which('build_knotwork')), '+knotwork', '*.m'));
    assert(numel(files) > 0);
    for i = 1:numel(files)
        name = ['knotwork.' files(i).name(1:end - 2)];
        parts = strsplit(help(name), 'Example:');
        assert(numel(parts) == 2 && ~isempty(strfind(parts{2}, [name '('])), '%s has no example', name);
        run_alone(parts{2});
    end
end

function run_alone(code)
    evalc(code);
end
