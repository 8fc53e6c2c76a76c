"""A pytest plugin that has notebook kernels talk through socket files.

Over TCP, Jupyter picks a kernel's ports some time before it binds them, and another test may take one in between.
"""

import os
import shutil
import tempfile
import uuid

from nbclient import NotebookClient


def pytest_configure(config):
    if os.name != "posix":
        return
    folder, create = tempfile.mkdtemp(), NotebookClient.create_kernel_manager

    def with_socket_files(client):
        manager = create(client)
        manager.transport, manager.ip = "ipc", os.path.join(folder, uuid.uuid4().hex[:8])
        return manager

    NotebookClient.create_kernel_manager = with_socket_files
    config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
