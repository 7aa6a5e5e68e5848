function build_knotwork(library, header)
    % BUILD_KNOTWORK Compile the MEX file of the package +knotwork, for MATLAB or Octave.
    %   BUILD_KNOTWORK links Knotwork's static library into the package beside this file, which then needs nothing
    %   else. It finds the library in the installed tree or, in a checkout, in target/release.
    %
    %   BUILD_KNOTWORK(LIBRARY, HEADER) takes the paths of the static library and of knotwork.h.
    %
    %   Example:
    %     build_knotwork
    %     knotwork.version()
    here = fileparts(mfilename('fullpath'));
    if nargin < 1
        library = first_file(here, {'../../../lib', '../../../lib64', '../../../lib/*-*', '../../target/release'}, ...
                             {'libknotwork.a', 'knotwork.lib'});
    end
    if nargin < 2
        header = first_file(here, {'../../../include', '../../include'}, {'knotwork.h'});
    end

    % Both compiler drivers pass paths through a shell, so the work is done where the names are plain.
    work = tempname();
    mkdir(work);
    cleanup = onCleanup(@() remove_folder(work));
    [~, name, extension] = fileparts(library);
    archive = copy_file(library, fullfile(work, [name extension]));
    copy_file(header, fullfile(work, 'knotwork.h'));
    names = {'gateway.c', 'arrays.c', 'progress.c', 'make.c', 'query.c', 'interrupt.cpp', 'gateway.h'};
    sources = cellfun(@(file) copy_file(fullfile(here, 'gateway', file), fullfile(work, file)), names, ...
                      'UniformOutput', false);
    output = ['gateway.' mexext()];

    libraries = system_libraries();
    is_elf = ~ispc() && ~ismac();
    if exist('OCTAVE_VERSION', 'builtin')
        flags = {'--mex', '-DKNOTWORK_OCTAVE', '-o', fullfile(work, output)};
        if is_elf
            exports = copy_file(fullfile(here, 'gateway', 'exports.map'), fullfile(work, 'exports.map'));
            flags = [flags, {['-Wl,--version-script=' exports], '-Wl,--gc-sections', '-Wl,--strip-debug'}];
        end
        [text, status] = mkoctfile(flags{:}, sources{1:end - 1}, archive, libraries{:});
        if status ~= 0
            error('knotwork:build', 'mkoctfile failed; its messages are above. %s', text);
        end
    else
        flags = {'-R2017b', '-outdir', work, '-output', 'gateway'};
        if is_elf
            flags = [flags, {'CFLAGS=$CFLAGS -std=c99', 'LDFLAGS=$LDFLAGS -Wl,--exclude-libs,ALL -Wl,--gc-sections'}];
        end
        mex(flags{:}, sources{1:end - 2}, archive, libraries{:});
    end

    % Writing over a file that some process has loaded would crash that process.
    target = fullfile(here, '+knotwork', '+internal', output);
    if isfile(target)
        delete(target);
    end
    copy_file(fullfile(work, output), target);
    rehash();
end

function libraries = system_libraries()
    if ispc()
        libraries = {'-lkernel32', '-lntdll', '-luserenv', '-lws2_32', '-ldbghelp'};
    elseif ismac()
        libraries = {};
    else
        libraries = {'-lutil', '-lrt', '-lpthread', '-lm', '-ldl'};
    end
end

function file = first_file(here, folders, names)
    for folder = folders
        for name = names
            found = dir(fullfile(here, folder{1}, name{1}));
            if ~isempty(found)
                file = fullfile(found(1).folder, found(1).name);
                return
            end
        end
    end
    error('knotwork:build', 'found no %s near %s; call build_knotwork(library, header) with their paths', ...
          names{1}, here);
end

function to = copy_file(from, to)
    % Octave's copyfile takes a name for a pattern, and gives it to a shell.
    source = open_file(from, 'r');
    bytes = fread(source, Inf, '*uint8');
    fclose(source);
    target = open_file(to, 'w');
    written = fwrite(target, bytes);
    if fclose(target) ~= 0 || written ~= numel(bytes)
        error('knotwork:build', 'could not write all of %s', to);
    end
end

function file = open_file(name, mode)
    [file, reason] = fopen(name, mode);
    if file < 0
        error('knotwork:build', 'cannot open %s: %s', name, reason);
    end
end

function remove_folder(folder)
    delete(fullfile(folder, '*'));
    rmdir(folder);
end
